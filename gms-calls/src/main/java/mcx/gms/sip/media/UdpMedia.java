package mcx.gms.sip.media;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import mcx.gms.call.CallThread;
import mcx.gms.call.media.MediaPlane;
import mcx.gms.call.media.Sockets;
import mcx.gms.config.CallSettings;
import mcx.gms.config.Settings;
import mcx.gms.server.Gauge;
import mcx.gms.server.Lifecycle;
import mcx.gms.sip.container.SocketBindings;

/** The range of media ports, and the threads that read them. */
@Singleton
final class UdpMedia implements MediaPlane, Lifecycle {
    private static final Logger LOG = Logger.getLogger(UdpMedia.class.getName());

    /** Room for one packet to each of thousands of listeners. The kernel may grant less. */
    private static final int SEND_BUFFER = 4 << 20;

    private final CallSettings settings;
    private final CallThread thread;
    private final InetAddress local = SocketBindings.plain().getAddress();
    private final String advertised;
    private final List<SocketReader> readers = new ArrayList<>();

    /** The even ports. One that has just been freed comes last, so that late packets find nobody. */
    private final Deque<Integer> free = new ArrayDeque<>();

    private int open;

    @Inject
    UdpMedia(Settings all, CallThread thread) {
        this.settings = all.calls();
        this.thread = thread;
        this.advertised = settings.advertisedAddress()
                .or(() -> all.sip()
                        .advertisedHost()
                        .filter(any -> settings.enabled() && local.isAnyLocalAddress())
                        .map(host -> MediaAddresses.resolved(local, host)))
                .orElseGet(() -> MediaAddresses.text(local));
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    public synchronized void start() {
        if (!settings.enabled()) {
            return;
        }
        List<Integer> ports = new ArrayList<>();
        for (int port = settings.firstPort(); port < settings.lastPort(); port += 2) {
            ports.add(port);
        }
        Collections.shuffle(ports);
        free.addAll(ports);
        for (int left = Math.max(1, Runtime.getRuntime().availableProcessors() / 2); left > 0; left--) {
            readers.add(new SocketReader());
        }
        thread.execute(Srtcp::load);
    }

    @Override
    public synchronized void stop() {
        readers.forEach(SocketReader::stop);
    }

    @Override
    public synchronized boolean hasRoom() {
        return !free.isEmpty();
    }

    /** Passes over ports that another process has. */
    @Override
    public synchronized Optional<Sockets> open() {
        for (int left = free.size(); left > 0; left--) {
            int port = free.remove();
            Optional<DatagramChannel> audio = bind(port);
            Optional<DatagramChannel> floor = audio.flatMap(any -> bind(port + 1));
            if (audio.isPresent() && floor.isPresent()) {
                open += 2;
                SocketReader reader = readers.get(port / 2 % readers.size());
                Relay relay = new Relay(audio.get(), settings.packetsPerSecond());
                PortPair pair = new PortPair(advertised, port, relay, floor.get(), thread, () -> release(port, reader));
                reader.watch(audio.get(), relay::pump);
                reader.watch(floor.get(), pair::readControl);
                return Optional.of(pair);
            }
            audio.ifPresent(Datagrams::close);
            free.add(port);
        }
        return Optional.empty();
    }

    @Override
    public boolean reaches(InetAddress peer) {
        return obstacle(peer).isEmpty();
    }

    @Override
    public Optional<String> obstacle(InetAddress peer) {
        return MediaAddresses.obstacle(local, peer)
                .or(() -> Optional.of("it is not in gms.calls.media-networks")
                        .filter(any -> !settings.allowsMediaTo(peer)));
    }

    @Produces
    @Singleton
    Gauge ports() {
        return Gauge.of("gms_call_ports", "Media ports that this node has open", this::openPorts);
    }

    private synchronized int openPorts() {
        return open;
    }

    private synchronized void release(int port, SocketReader reader) {
        reader.wake();
        free.add(port);
        open -= 2;
    }

    private Optional<DatagramChannel> bind(int port) {
        DatagramChannel channel = null;
        try {
            channel = DatagramChannel.open(
                    local instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
            channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER)
                    .bind(new InetSocketAddress(local, port))
                    .configureBlocking(false);
            return Optional.of(channel);
        } catch (IOException e) {
            LOG.fine(() -> "The media port " + port + " cannot be opened: " + e.getMessage());
            Optional.ofNullable(channel).ifPresent(Datagrams::close);
            return Optional.empty();
        }
    }
}
