package mcx.gms.call.media;

import java.util.Optional;
import mcx.gms.call.floor.ControlMessage;

/** The way to one peer's speech and floor control ports. */
public interface Bearer {
    /** Where protection is required, messages go as SRTCP and any others are dropped. Elsewhere a key lets the peer use either. */
    void protect(Optional<SrtcpKey> key, boolean required);

    void send(ControlMessage message);

    void moveTo(Sdp peer);

    void close();
}
