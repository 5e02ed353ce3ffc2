package mcx.gms.sip.container.dns;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufHolder;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.LengthFieldPrepender;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.xbill.DNS.io.IoClientFactory;
import org.xbill.DNS.io.TcpIoClient;
import org.xbill.DNS.io.UdpIoClient;

/**
 * Carries each query on a socket of its own, so that its source port is hard to guess. dnsjava's own client has no limit,
 * checks its timeouts once a second, and keeps a thread and a shutdown hook that would outlive the deployment.
 */
@SuppressWarnings("CollectionUndefinedEquality") // A query is known by the identity of its future.
final class DnsSockets implements IoClientFactory {
    private static final int MAX_QUERIES = 512;
    private static final int LENGTH_BYTES = 2;
    private static final int MAX_TCP_BYTES = 65_535 + LENGTH_BYTES;

    /** A query has had to make room. That says nothing about its name. */
    static final class Displaced extends IOException {
        private static final long serialVersionUID = 1;

        Displaced() {
            super("More than " + MAX_QUERIES + " DNS queries are waiting");
        }
    }

    private final EventLoopGroup loops;

    /** The oldest first. */
    private final Set<CompletableFuture<byte[]>> waiting = new LinkedHashSet<>();

    DnsSockets(EventLoopGroup loops) {
        this.loops = loops;
    }

    @Override
    public UdpIoClient createOrGetUdpClient() {
        return (local, server, query, bytes, max, timeout) ->
                exchange(NioDatagramChannel.class, server, bytes, timeout);
    }

    @Override
    public TcpIoClient createOrGetTcpClient() {
        return (local, server, query, bytes, timeout) -> exchange(NioSocketChannel.class, server, bytes, timeout);
    }

    private CompletableFuture<byte[]> exchange(
            Class<? extends Channel> kind, InetSocketAddress server, byte[] query, Duration timeout) {
        CompletableFuture<byte[]> answer = new CompletableFuture<>();
        Runnable fail = () -> answer.completeExceptionally(new IOException("No answer from " + server));
        Future<?> timer = loops.schedule(fail, timeout.toNanos(), TimeUnit.NANOSECONDS);
        admit(answer).ifPresent(oldest -> oldest.completeExceptionally(new Displaced()));
        ChannelFuture connecting = new Bootstrap()
                .group(loops)
                .channel(kind)
                .handler(reader(answer))
                .connect(server);
        Channel channel = connecting.channel();
        connecting.addListener(connected -> {
            if (connected.isSuccess()) {
                channel.writeAndFlush(Unpooled.wrappedBuffer(query))
                        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            } else {
                fail.run();
            }
        });
        return answer.whenComplete((bytes, failure) -> {
            release(answer);
            timer.cancel(false);
            channel.close().addListener(closed -> {});
        });
    }

    /** Returns the query that must make room. It is the oldest, so names that get no answer cannot keep the others out. */
    private synchronized Optional<CompletableFuture<byte[]>> admit(CompletableFuture<byte[]> query) {
        Optional<CompletableFuture<byte[]>> oldest = waiting.size() < MAX_QUERIES
                ? Optional.empty()
                : Optional.of(waiting.iterator().next());
        oldest.ifPresent(waiting::remove);
        waiting.add(query);
        return oldest;
    }

    private synchronized void release(CompletableFuture<byte[]> query) {
        waiting.remove(query);
    }

    private static ChannelInitializer<Channel> reader(CompletableFuture<byte[]> answer) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                if (channel instanceof NioSocketChannel) {
                    channel.pipeline()
                            .addLast(
                                    new LengthFieldPrepender(LENGTH_BYTES),
                                    new LengthFieldBasedFrameDecoder(MAX_TCP_BYTES, 0, LENGTH_BYTES, 0, LENGTH_BYTES));
                }
                channel.pipeline().addLast(new Reader(answer));
            }
        };
    }

    private static final class Reader extends SimpleChannelInboundHandler<Object> {
        private final CompletableFuture<byte[]> answer;

        Reader(CompletableFuture<byte[]> answer) {
            this.answer = answer;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Object message) {
            answer.complete(ByteBufUtil.getBytes(
                    message instanceof ByteBufHolder datagram ? datagram.content() : (ByteBuf) message));
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            answer.completeExceptionally(new IOException("The socket of a DNS query has closed"));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            answer.completeExceptionally(cause);
        }
    }
}
