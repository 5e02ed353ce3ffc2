package mcx.gms.sip.media;

import java.net.InetAddress;
import java.net.SocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import mcx.gms.call.CallThread;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.Sockets;

/** An even port for speech, and the next one for floor control. */
final class PortPair implements Sockets {
    final Relay relay;
    final DatagramChannel control;
    final CallThread thread;
    private final String address;
    private final InetAddress local;
    private final int port;
    private final Runnable release;

    /** By the peers' floor control addresses. A peer cannot take another's place by naming its address. */
    private final Map<SocketAddress, List<UdpBearer>> bearers = new ConcurrentHashMap<>();

    PortPair(String address, int port, Relay relay, DatagramChannel control, CallThread thread, Runnable release) {
        this.address = address;
        this.local = control.socket().getLocalAddress();
        this.port = port;
        this.relay = relay;
        this.control = control;
        this.thread = thread;
        this.release = release;
    }

    @Override
    public String address() {
        return address;
    }

    @Override
    public String address(InetAddress peer) {
        return MediaAddresses.facing(local, address, peer);
    }

    @Override
    public int audioPort() {
        return port;
    }

    @Override
    public int floorPort() {
        return port + 1;
    }

    @Override
    public Bearer connect(Sdp peer, Consumer<ControlMessage> receiver) {
        UdpBearer bearer = new UdpBearer(this, peer, receiver);
        route(peer.floor(), bearer);
        return bearer;
    }

    @Override
    public void relayFrom(Bearer talker) {
        relay.takeFrom((UdpBearer) talker);
    }

    @Override
    public void relayTo(Bearer listener) {
        relay.add((UdpBearer) listener);
    }

    @Override
    public void stopRelayTo(Bearer listener) {
        relay.remove((UdpBearer) listener);
    }

    @Override
    public void dropBacklog() {
        relay.dropBacklog();
    }

    @Override
    public void stopRelay() {
        relay.takeFrom(null);
    }

    @Override
    public long relayed() {
        return relay.relayed();
    }

    @Override
    public void close() {
        Datagrams.close(relay.socket);
        Datagrams.close(control);
        release.run();
    }

    void route(SocketAddress source, UdpBearer bearer) {
        bearers.computeIfAbsent(source, any -> new CopyOnWriteArrayList<>()).add(bearer);
    }

    void unroute(SocketAddress source, UdpBearer bearer) {
        bearers.computeIfPresent(source, (any, routed) -> routed.remove(bearer) && routed.isEmpty() ? null : routed);
    }

    void readControl() {
        Datagrams.receive(
                control,
                (source, datagram) ->
                        bearers.getOrDefault(source, List.of()).forEach(bearer -> bearer.arrived(datagram)));
    }
}
