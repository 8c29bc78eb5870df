// needs: netty
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.nio.NioEventLoopGroup;
import java.net.ServerSocket;
import java.util.concurrent.CompletableFuture;

/** A handler waits for the greeting that its own event loop would have to read. */
public class NettyHandlerBlocks extends ChannelInboundHandlerAdapter {
  final CompletableFuture<Object> greeting = new CompletableFuture<>();

  @Override
  public void channelActive(ChannelHandlerContext context) {
    System.out.println(greeting.join()); // fault
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    greeting.complete(message);
  }

  public static void main(String[] args) throws Exception {
    ServerSocket remote = Remote.listen();
    Channel channel = NettyClient.connect(new NioEventLoopGroup(2), remote, new NettyHandlerBlocks());
    remote.accept().getOutputStream().write('!');
    channel.closeFuture().sync();
  }
}
