package mcx.gms.call.media;

import java.net.InetAddress;
import java.util.Optional;

/** This node's range of media ports. */
public interface MediaPlane {
    boolean hasRoom();

    /** Empty if no ports are free. */
    Optional<Sockets> open();

    /** Why nothing can be sent to this address. */
    Optional<String> obstacle(InetAddress peer);

    default boolean reaches(InetAddress peer) {
        return obstacle(peer).isEmpty();
    }
}
