package mcx.gms.sip.container.stack;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** SIP over UDP. */
final class UdpConnector extends Connector {
    static final int MAX_DATAGRAM = 65_507;
    private static final int SOCKET_BUFFER = 8 << 20;

    private volatile @Nullable Channel socket;

    UdpConnector(Stack stack, InetSocketAddress local) {
        super(stack, local, "UDP");
    }

    @Override
    void open() {
        Channel channel = bound(new Bootstrap()
                .group(stack.loops())
                .channel(NioDatagramChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(MAX_DATAGRAM).maxMessagesPerRead(64))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                        Link link = link(packet.sender());
                        Frame.ofDatagram(packet.content(), getMaximumMessageSize())
                                .ifPresent(frame -> Inbound.receive(frame, link));
                    }
                })
                .bind(local));
        socket = channel;
        channel.config().setAutoRead(true);
    }

    @Override
    Optional<Link> existing(InetSocketAddress peer) {
        return Optional.of(link(peer));
    }

    @Override
    CompletableFuture<Link> connect(Target target) {
        return CompletableFuture.completedFuture(link(target.address()));
    }

    private Link link(InetSocketAddress peer) {
        return new Link(this, requireNonNull(socket), peer);
    }
}
