// needs: netty
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.nio.NioEventLoopGroup;
import java.net.ServerSocket;
import java.util.concurrent.CompletableFuture;

/** The peer hangs up, and the handler does not fail the future of the greeting. */
public class NettyPeerHangsUp extends ChannelInboundHandlerAdapter {
  final CompletableFuture<Object> greeting = new CompletableFuture<>();

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    greeting.complete(message);
  }

  public static void main(String[] args) throws Exception {
    ServerSocket remote = Remote.listen();
    NettyPeerHangsUp handler = new NettyPeerHangsUp();
    NettyClient.connect(new NioEventLoopGroup(1), remote, handler);
    remote.accept().close();
    handler.greeting.get(); // fault
  }
}
