package mcx.gms.call.media;

import java.net.InetAddress;
import java.util.function.Consumer;
import mcx.gms.call.floor.ControlMessage;

/** A port for speech and a port for floor control. All legs of a call share them, and are told apart by their addresses. */
public interface Sockets {
    /** As SDP states it. */
    String address();

    /** The same for a peer at this address: in its family, if the ports have both. */
    default String address(InetAddress peer) {
        return address();
    }

    int audioPort();

    int floorPort();

    /** Opens the way to a peer. The receiver gets its control messages, on the call thread. */
    Bearer connect(Sdp peer, Consumer<ControlMessage> receiver);

    /** Relays what comes from this peer from now on, and from nobody else. */
    void relayFrom(Bearer talker);

    /** Adds a listener, of these sockets or of others. One that comes early in the talk gets it from its start. */
    void relayTo(Bearer listener);

    void stopRelayTo(Bearer listener);

    /** Keeps the talk so far from listeners who are still to come, if any is kept for them. */
    default void dropBacklog() {}

    /** Passes on what has arrived already, and then nothing more. */
    void stopRelay();

    /** How many of the talker's packets have passed. */
    long relayed();

    void close();
}
