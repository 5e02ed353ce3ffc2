package mcx.gms.call;

import java.util.List;
import mcx.gms.call.media.Sdp;

/** The signalling towards one party. It is used, and reports, on the {@link CallThread}. */
public interface Line {
    /** Refuses, cancels or releases, as its state calls for. Nothing is reported afterwards. */
    void hangUp(CallRefusal why);

    /** What the party does. */
    interface Observer {
        /** It has accepted the server's INVITE. */
        default void answered(Sdp answer, List<String> warnings) {}

        /** It has acknowledged the server's 200. */
        default void confirmed() {}

        /** It makes a new offer, which is answered, or refused by throwing. */
        String moved(Sdp offer);

        void ended(CallRefusal why);
    }

    /** A line that the party has opened with an INVITE. */
    interface Incoming extends Line {

        /** The user part of the peer's Contact. For a function that controls a call, it names that call. */
        String peerSession();
        /**
         * Sends 183, and returns true, unless the party has given up already.
         *
         * @param session names the call among this node's
         */
        boolean proceed(String session, Observer observer);

        void accept(String answer, List<String> warnings);
    }

    /** Opens lines. */
    interface Dialler {
        Line invite(Invitation invitation, String session, String offer, Observer observer);

        /** The MCPTT session identity. */
        String identity(String session);
    }
}
