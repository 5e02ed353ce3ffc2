package mcx.gms.peer;

import java.time.Duration;
import java.util.Optional;
import mcx.gms.xml.XmlDocument;

/** One reason to subscribe at a peer. Each method runs inside a transaction. */
public interface UplinkPurpose {

    /** One word. */
    String name();

    String event();

    /** The SUBSCRIBE for a subject, with its Expires. Empty if the subscription is not wanted any more. */
    Optional<SipPeers.Request> request(String subject);

    /**
     * For a purpose with a subscription for each client: how long to wait after a failure before starting afresh.
     * Without it, a failure is tried again within seconds, and each subscription is refreshed when a node starts.
     */
    default Optional<Duration> pause() {
        return Optional.empty();
    }

    /** An attempt has failed, and the next follows after the pause. This alone runs outside a transaction. */
    default void postponed(String subject, String cause) {}

    void notified(String subject, XmlDocument body);

    /** The peer has refused or withdrawn the subscription. It is tried again for as long as it is wanted. */
    void refused(String subject);
}
