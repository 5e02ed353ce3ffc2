package mcx.gms.call.media;

import java.net.InetAddress;
import java.util.Optional;

/** This node's range of media ports. */
public interface MediaPlane {
    boolean hasRoom();

    /** Empty if no ports are free. */
    Optional<Sockets> open();

    boolean reaches(InetAddress peer);

    /** Why nothing can be sent to this address. */
    default Optional<String> obstacle(InetAddress peer) {
        return reaches(peer) ? Optional.empty() : Optional.of("it cannot be reached");
    }
}
