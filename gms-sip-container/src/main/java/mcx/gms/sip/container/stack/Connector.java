package mcx.gms.sip.container.stack;

import static java.util.Objects.requireNonNull;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One listening port, as JAIN-SIP sees it. Its sockets close with the stack's event loops. */
abstract class Connector extends MessageProcessor {
    final Stack stack;
    final InetSocketAddress local;
    private volatile @Nullable Channel listener;

    Connector(Stack stack, InetSocketAddress local, String transport) {
        super(local.getAddress(), local.getPort(), transport, stack);
        this.stack = stack;
        this.local = local;
    }

    /** Starts to listen. */
    abstract void open();

    /** A way to the peer that needs no setting up. */
    abstract Optional<Link> existing(InetSocketAddress peer);

    /** A way to the peer, set up if need be. For TLS, its certificate must have the target's name. */
    abstract CompletableFuture<Link> connect(Target target);

    final Channel bound(ChannelFuture binding) {
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw new IllegalStateException("Cannot listen for SIP over " + transport + " on " + local + ": "
                    + binding.cause().getMessage());
        }
        listener = binding.channel();
        return binding.channel();
    }

    /** Where the JVM has IPv6, a socket for {@code 0.0.0.0} is bound to {@code ::}. */
    final InetAddress boundAddress() {
        return ((InetSocketAddress) requireNonNull(listener).localAddress()).getAddress();
    }

    final boolean isListening() {
        Channel socket = listener;
        return socket != null && socket.isActive() && !socket.eventLoop().isShuttingDown();
    }

    @Override
    public MessageChannel createMessageChannel(HostPort peer) throws IOException {
        return createMessageChannel(peer.getInetAddress(), peer.getPort());
    }

    @Override
    public MessageChannel createMessageChannel(InetAddress address, int port) throws IOException {
        return existing(new InetSocketAddress(address, port))
                .orElseThrow(() -> new IOException("No connection to " + address));
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return stack;
    }

    @Override
    public int getDefaultTargetPort() {
        return isSecure() ? 5061 : 5060;
    }

    @Override
    public boolean isSecure() {
        return transport.equals("TLS");
    }

    @Override
    public int getMaximumMessageSize() {
        return stack.settings().maxMessageBytes();
    }

    @Override
    public boolean inUse() {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {}
}
