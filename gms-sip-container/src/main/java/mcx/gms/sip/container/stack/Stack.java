package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.MessageProcessor;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.HashedWheelTimer;
import io.netty.util.Timeout;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.TooManyListenersException;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.sip.IOExceptionEvent;
import javax.sip.InvalidArgumentException;
import javax.sip.PeerUnavailableException;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import mcx.gms.sip.container.ContainerSettings;

/** The SIP stack with its listening points. */
public final class Stack extends SipStackImpl {
    /** A transaction ends with its answer, so the {@link Workers} fill up long before this is reached. */
    private static final int MAX_SERVER_TRANSACTIONS = 100_000;

    private final ContainerSettings settings;
    private final Workers workers;
    private final SentResponses replies;
    private final ServerInvites invites = new ServerInvites();
    private final HashedWheelTimer retransmissions =
            new HashedWheelTimer(new DefaultThreadFactory("gms-sip-retransmit"), 20, TimeUnit.MILLISECONDS);
    private final ClientTransactions clientTransactions;
    private final Map<String, Connector> connectors = new ConcurrentHashMap<>();
    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
            Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
            new DefaultThreadFactory("gms-sip-io"),
            NioIoHandler.newFactory());

    private volatile boolean stopping;

    public Stack(ContainerSettings settings, Workers workers) throws PeerUnavailableException {
        super(properties());
        this.workers = workers;
        this.clientTransactions = new ClientTransactions(retransmissions, settings.t1());
        this.replies = new SentResponses(
                settings.t1().multipliedBy(64), Runtime.getRuntime().maxMemory() / 16);
        this.settings = settings;
        HeaderParsers.install();
    }

    private static Properties properties() {
        Properties properties = new Properties();
        properties.put("javax.sip.STACK_NAME", "gms-sip");
        properties.put("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        Map.of(
                        "STACK_LOGGER",
                        StackLog.WarningsOnly.class.getName(),
                        "TIMER_CLASS_NAME",
                        Timers.class.getName(),
                        "AUTOMATIC_DIALOG_ERROR_HANDLING",
                        "false",
                        "RELEASE_REFERENCES_STRATEGY",
                        "Aggressive",
                        "LINGER_TIMER",
                        "0",
                        "MAX_SERVER_TRANSACTIONS",
                        String.valueOf(MAX_SERVER_TRANSACTIONS))
                .forEach((name, value) -> properties.put("gov.nist.javax.sip." + name, value));
        return properties;
    }

    /** Opens the ports. Each provider is announced before its first request can arrive. */
    public void listen(SipListener listener, Consumer<SipProvider> announce)
            throws SipException, InvalidArgumentException, TooManyListenersException {
        for (String transport : settings.tls().isPresent() ? List.of("UDP", "TCP", "TLS") : List.of("UDP", "TCP")) {
            InetSocketAddress address = transport.equals("TLS") ? settings.secure() : settings.plain();
            SipProvider provider = createSipProvider(
                    createListeningPoint(address.getAddress().getHostAddress(), address.getPort(), transport));
            provider.addSipListener(listener);
            announce.accept(provider);
        }
        connectors.values().forEach(Connector::open);
    }

    @Override
    protected MessageProcessor createMessageProcessor(InetAddress address, int port, String transport)
            throws IOException {
        InetSocketAddress local = new InetSocketAddress(address, port);
        Connector connector =
                transport.equals("UDP") ? new UdpConnector(this, local) : new StreamConnector(this, local, transport);
        connectors.put(transport, connector);
        addMessageProcessor(connector);
        return connector;
    }

    /** Why a new request cannot be taken now. */
    Optional<Rejection> obstacle() {
        return overload().or(() -> settings.obstacle().get().map(Rejection::unavailable));
    }

    Optional<Rejection> overload() {
        return workers.isFull() ? Optional.of(Rejection.overloaded()) : Optional.empty();
    }

    /** For each transport, whether its port is open. */
    public Map<String, Boolean> listening() {
        Map<String, Boolean> open = new TreeMap<>();
        connectors.forEach((transport, connector) -> open.put(transport, connector.isListening()));
        return open;
    }

    public int transactions() {
        return getServerTransactionTableSize() + clientTransactions.size() + replies.size() + invites.size();
    }

    /** Runs a step that does not wait, after this many T1. */
    Timeout after(int timesT1, Runnable step) {
        return retransmissions.newTimeout(
                fired -> step.run(), timesT1 * settings.t1().toNanos(), TimeUnit.NANOSECONDS);
    }

    ServerInvites invites() {
        return invites;
    }

    ClientTransactions clientTransactions() {
        return clientTransactions;
    }

    SentResponses replies() {
        return replies;
    }

    Optional<Connector> connector(String transport) {
        return Optional.ofNullable(connectors.get(transport));
    }

    ContainerSettings settings() {
        return settings;
    }

    EventLoopGroup loops() {
        return loops;
    }

    @Override
    public void stop() {
        if (!isAlive()) {
            return;
        }
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
        retransmissions.stop();

        // The stack's event thread sleeps on its queue, which a re-entrant listener never uses. One event lets it end.
        getEventScanner().forceStop();
        stopping = true;
        connectors.values().stream()
                .map(connector -> connector.getListeningPoint().getProvider())
                .filter(Objects::nonNull)
                .limit(1)
                .forEach(provider -> provider.handleEvent(new IOExceptionEvent(provider, "", 0, ""), null));
        super.stop();
    }

    @Override
    public boolean isReEntrantListener() {
        return !stopping;
    }
}
