// needs: netty
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** No fault. */
public class IdleNetty {
  static class HangsUp extends ChannelInitializer<Channel> {
    @Override
    protected void initChannel(Channel channel) {
      channel.close();
    }
  }

  public static void main(String[] args) throws Exception {
    ServerBootstrap server = new ServerBootstrap().group(new NioEventLoopGroup(2));
    server.channel(NioServerSocketChannel.class).childHandler(new HangsUp());
    Channel listener = server.bind(InetAddress.getLoopbackAddress(), 0).sync().channel();
    Remote.send(((InetSocketAddress) listener.localAddress()).getPort());
    Remote.leaveIdle();
    listener.closeFuture().sync();
  }
}
