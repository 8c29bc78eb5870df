// needs: netty
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.ServerSocket;

/** Connects with Netty. */
final class NettyClient {
  static Channel connect(EventLoopGroup loops, ServerSocket remote, ChannelHandler handler)
      throws InterruptedException {
    Bootstrap client = new Bootstrap().group(loops).channel(NioSocketChannel.class);
    return client.handler(handler).connect(remote.getLocalSocketAddress()).sync().channel();
  }
}
