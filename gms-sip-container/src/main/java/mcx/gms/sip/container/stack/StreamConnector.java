package mcx.gms.sip.container.stack;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** SIP over TCP, or over TLS. Nothing here waits for a peer. */
final class StreamConnector extends Connector {
    private static final Logger LOG = Logger.getLogger(StreamConnector.class.getName());
    private static final int CONNECT_TIMEOUT_MILLIS = 2000;
    private static final int OUTGOING_IDLE_SECONDS = 300;

    /** A peer that leaves this much unread is cut off. */
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(16 << 20, 32 << 20);

    /** The connections that peers have opened. */
    private final Map<InetSocketAddress, Link> links = new ConcurrentHashMap<>();

    /** For TLS by the name too, since that is what a certificate was checked against. */
    private final Map<Target, CompletableFuture<Link>> outgoing = new ConcurrentHashMap<>();

    StreamConnector(Stack stack, InetSocketAddress local, String transport) {
        super(stack, local, transport);
    }

    @Override
    void open() {
        bound(new ServerBootstrap()
                .group(stack.loops())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(pipeline(Optional.empty()))
                .bind(local));
    }

    @Override
    Optional<Link> existing(InetSocketAddress peer) {
        return Optional.ofNullable(links.get(peer));
    }

    @Override
    CompletableFuture<Link> connect(Target target) {
        InetSocketAddress peer = target.address();
        Target key = isSecure() ? target : new Target("", transport, peer);
        CompletableFuture<Link> link = new CompletableFuture<>();
        CompletableFuture<Link> earlier = outgoing.putIfAbsent(key, link);
        if (earlier != null) {
            return earlier;
        }
        ChannelFuture connecting = new Bootstrap()
                .group(stack.loops())
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(pipeline(Optional.of(target)))
                .connect(peer, new InetSocketAddress(local.getAddress(), 0));
        Channel channel = connecting.channel();
        Runnable fail = () -> {
            outgoing.remove(key, link);
            link.completeExceptionally(new IOException("No " + transport + " connection to " + peer));
        };
        channel.closeFuture().addListener(closed -> fail.run());
        connecting.addListener(connected -> {
            SslHandler tls = channel.pipeline().get(SslHandler.class);
            (tls == null || !connected.isSuccess() ? connecting : tls.handshakeFuture()).addListener(ready -> {
                if (!ready.isSuccess()) {
                    fail.run();
                } else if (peer.equals(channel.localAddress())) {
                    // Nobody listens on that port of this machine, and the kernel has chosen it as the source.
                    Link.close(channel);
                } else {
                    link.complete(new Link(this, channel, peer));
                }
            });
        });
        return link;
    }

    private ChannelInitializer<Channel> pipeline(Optional<Target> callee) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.config().setWriteBufferWaterMark(BACKLOG).setOption(ChannelOption.SO_KEEPALIVE, true);
                if (isSecure()) {
                    channel.pipeline().addLast(new SslHandler(engine(callee)));
                }
                if (callee.isPresent()) {
                    channel.pipeline().addLast(new IdleStateHandler(0, 0, OUTGOING_IDLE_SECONDS));
                }
                Duration patience = stack.settings().t1().multipliedBy(64);
                channel.pipeline()
                        .addLast(
                                new FrameDecoder(getMaximumMessageSize(), patience, callee.isEmpty()),
                                new Connection());
            }
        };
    }

    private SSLEngine engine(Optional<Target> callee) {
        SSLContext context = stack.settings().tls().orElseThrow();
        SSLEngine engine = callee.map(peer ->
                        context.createSSLEngine(peer.name(), peer.address().getPort()))
                .orElseGet(context::createSSLEngine);
        engine.setUseClientMode(callee.isPresent());
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        parameters.setEndpointIdentificationAlgorithm(callee.isPresent() ? "HTTPS" : null);
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** One open connection. */
    private final class Connection extends SimpleChannelInboundHandler<Frame> {
        private @Nullable Link link;

        @Override
        public void channelActive(ChannelHandlerContext context) {
            if (links.size() >= stack.settings().maxConnections()) {
                LOG.fine("A connection is refused: gms.sip.max-connections is reached");
                Link.close(context.channel());
                return;
            }
            InetSocketAddress peer = (InetSocketAddress) context.channel().remoteAddress();
            Link opened = new Link(StreamConnector.this, context.channel(), peer);
            link = opened;
            if (context.channel().parent() != null) {
                links.put(peer, opened);
            }
            context.channel().closeFuture().addListener(closed -> links.remove(peer, opened));
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Frame frame) {
            if (link != null) {
                Inbound.receive(frame, link);
            }
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof IdleStateEvent) {
                Link.close(context.channel());
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.fine(() -> "Closing the connection of " + context.channel().remoteAddress() + ": " + cause.getClass());
            Link.close(context.channel());
        }
    }
}
