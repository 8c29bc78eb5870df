// needs: netty
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;

/** The event loops outlive their only channel. */
public class NettyLoopsOutliveMain {
  public static void main(String[] args) throws Exception {
    EventLoopGroup loops = new NioEventLoopGroup(2); // fault
    NettyClient.connect(loops, Remote.listen(), new ChannelInboundHandlerAdapter()).close().sync();
  }
}
