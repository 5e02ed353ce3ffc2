package mcx.gms.call;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import mcx.gms.call.media.Sdp;

/** The signalling towards one party. It is used, and reports, on the {@link CallThread}. */
public interface Line {
    /** Refuses, cancels or releases, as its state calls for. Nothing is reported afterwards. */
    void hangUp(CallRefusal why);

    /** Makes a new offer in a dialog that stands. The outcome is the answer, if there is one that can be read. */
    default void offer(String description, Consumer<Optional<Sdp>> outcome) {
        outcome.accept(Optional.empty());
    }

    /** What the party does. */
    interface Observer {
        /** It has accepted the server's INVITE. */
        default void answered(Sdp answer, List<String> warnings) {}

        /** It has acknowledged the server's 200. */
        default void confirmed() {}

        /** It describes its media anew. Returns the answer, or refuses by throwing. */
        String moved(Sdp offer);

        /** Refuses a request in its dialog whose {@code mcptt-request-uri} asks for another call. */
        default void requireAbout(String subject) {}

        void ended(CallRefusal why);
    }

    /** A line that the party has opened with an INVITE. */
    interface Incoming extends Line {

        /** The user part of the peer's Contact. For a function that controls a call, it names that call. */
        String peerSession();

        /** The call of this server that it is addressed to, if it is not addressed to a function. */
        default Optional<String> calledSession() {
            return Optional.empty();
        }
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
