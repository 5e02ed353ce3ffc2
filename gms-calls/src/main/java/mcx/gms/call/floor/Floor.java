package mcx.gms.call.floor;

import java.time.Duration;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;

/**
 * The floor of one broadcast (TS 24.380 6.3.4, 6.3.5). Only the caller can get it, and only once: the call ends with
 * that transmission. Time passes by {@link #tick}.
 */
public final class Floor {
    public static final Duration TICK = Duration.ofMillis(100);

    static final int PRIORITY = 0;
    static final int DURATION = 1;
    static final int REJECT_CAUSE = 2;
    static final int GRANTED_PARTY = 4;
    static final int PERMISSION = 5;
    static final int SEQUENCE = 8;
    static final int SOURCE = 10;
    static final int MESSAGE_TYPE = 12;
    static final int INDICATOR = 13;

    private static final int BROADCAST = 0x4000;
    private static final int TEMPORARY_GROUP = 0x0100;
    private static final int TALKED_TOO_LONG = 2;
    private static final int RECEIVE_ONLY = 5;

    /** T8 and T20. */
    private static final long REPEAT = ticks(Duration.ofSeconds(1));

    /** C20. */
    private static final int GRANT_REPEATS = 3;

    /** T3. */
    private static final long GRACE = ticks(Duration.ofSeconds(3));

    /** T4. */
    private static final long INACTIVITY = ticks(Duration.ofSeconds(30));

    /** What this server is to the floor. */
    public enum Role {
        /** It decides. */
        CONTROLLING,
        /** The talker is here, and the group's host decides. */
        DEFERRING,
        /** The talker is beyond the host. */
        FOLLOWING
    }

    /**
     * What is fixed for a call.
     *
     * @param talker unknown if this server has joined a running call
     * @param talk T2, which runs from the first packet
     * @param silence T1
     * @param longest the group's limit, which runs from the grant
     */
    public record Terms(
            Role role,
            Optional<McpttId> talker,
            boolean temporary,
            Duration talk,
            Duration silence,
            Optional<Duration> longest) {
        public Terms(Role role, Optional<McpttId> talker, boolean temporary, Duration talk, Duration silence) {
            this(role, talker, temporary, talk, silence, Optional.empty());
        }

        /** What Floor Granted states. */
        int seconds() {
            return (int) longest.filter(most -> most.compareTo(talk) < 0)
                    .orElse(talk)
                    .toSeconds();
        }
    }

    /** The call, as the floor acts on it. */
    public interface Parties {
        void toTalker(ControlMessage message);

        void toHost(ControlMessage message);

        void toListeners(ControlMessage message);

        /** From now on the talker's packets pass. */
        void openRelay();

        void end(String cause);
    }

    private enum State {
        WAITING,
        TAKEN,
        REVOKED,
        OVER
    }

    private final Terms terms;
    private final Parties parties;
    private State state = State.WAITING;

    /** Ticks in this state, since the first packet, and since the last. */
    private long age;

    private long talked;
    private long quiet;
    private long packets;
    private Optional<ControlMessage> taken = Optional.empty();

    /** The Floor Granted or Floor Revoke that the talker may have missed. */
    private Optional<ControlMessage> verdict = Optional.empty();

    public Floor(Terms terms, Parties parties) {
        this.terms = terms;
        this.parties = parties;
    }

    /** Starts with the answer to the INVITE, which may have been an implicit request. */
    public void start(boolean requested) {
        if (terms.role() == Role.FOLLOWING) {
            parties.openRelay();
        } else if (requested) {
            request();
        }
    }

    /** What a listener who joins now must be told. */
    public Optional<ControlMessage> taken() {
        return taken;
    }

    public void fromTalker(ControlMessage message) {
        acknowledgement(message).ifPresent(parties::toTalker);
        if (message.type() == ControlMessage.Type.REQUEST) {
            request();
        } else if (message.type() == ControlMessage.Type.RELEASE) {
            if (terms.role() == Role.DEFERRING && state != State.OVER) {
                parties.toHost(message(ControlMessage.Type.RELEASE));
            }
            end("The talker has released the floor");
        }
    }

    public void fromHost(ControlMessage message) {
        acknowledgement(message).ifPresent(parties::toHost);
        if (terms.role() == Role.FOLLOWING) {
            follow(message);
        } else if (message.type() == ControlMessage.Type.GRANTED && state == State.WAITING) {
            grant(message.number(DURATION).orElse(terms.seconds()));
        } else if (message.type() == ControlMessage.Type.REVOKE && state == State.TAKEN) {
            revoke(message.number(REJECT_CAUSE).orElse(TALKED_TOO_LONG));
        } else if (message.type() == ControlMessage.Type.DENY && state == State.WAITING) {
            parties.toTalker(message(ControlMessage.Type.DENY)
                    .with(REJECT_CAUSE, message.number(REJECT_CAUSE).orElse(RECEIVE_ONLY)));
            end("The group's host has denied the floor");
        }
    }

    /** The reply to a listener, who may never talk (6.3.5.3.4). */
    public Optional<ControlMessage> fromListener(ControlMessage message) {
        return message.type() == ControlMessage.Type.REQUEST
                ? Optional.of(message(ControlMessage.Type.DENY).with(REJECT_CAUSE, RECEIVE_ONLY))
                : acknowledgement(message);
    }

    /** Lets one {@link #TICK} pass, by which {@code relayed} packets of the talker have gone through in all. */
    public void tick(long relayed) {
        age++;
        quiet = relayed == packets ? quiet + 1 : 0;
        packets = relayed;
        talked += packets > 0 ? 1 : 0;
        switch (state) {
            case WAITING -> {
                if (packets > 0) {
                    // The host's Floor Taken is lost.
                    take(Optional.empty());
                } else if (age >= INACTIVITY) {
                    end("Nobody has taken the floor");
                }
            }
            case TAKEN -> tickWhileTaken();
            case REVOKED -> {
                if (age >= GRACE) {
                    end("The floor is revoked");
                } else if (age % REPEAT == 0) {
                    verdict.ifPresent(parties::toTalker);
                }
            }
            case OVER -> {}
        }
    }

    private void tickWhileTaken() {
        if (quiet >= ticks(terms.silence())) {
            end("No media has come from the talker");
        } else if (terms.role() == Role.CONTROLLING && isOverTime()) {
            revoke(TALKED_TOO_LONG);
        } else if (packets == 0 && age % REPEAT == 0 && age <= GRANT_REPEATS * REPEAT) {
            verdict.ifPresent(parties::toTalker);
        }
    }

    private boolean isOverTime() {
        return talked >= ticks(terms.talk())
                || terms.longest().filter(most -> age >= ticks(most)).isPresent();
    }

    private void follow(ControlMessage message) {
        if (message.type() == ControlMessage.Type.TAKEN && state == State.WAITING) {
            take(message.field(GRANTED_PARTY));
        } else if (message.type() == ControlMessage.Type.IDLE && state == State.TAKEN) {
            end("The talker has released the floor");
        }
    }

    /** The host is asked even if the INVITE has asked it: its grant may have overtaken its 200, and been dropped. */
    private void request() {
        if (state != State.WAITING) {
            verdict.ifPresent(parties::toTalker);
        } else if (terms.role() == Role.DEFERRING) {
            parties.toHost(message(ControlMessage.Type.REQUEST));
        } else {
            grant(terms.seconds());
        }
    }

    private void grant(int seconds) {
        parties.openRelay();
        // Listeners first, so that none hears the talker before it is told who that is.
        take(Optional.empty());
        tell(message(ControlMessage.Type.GRANTED).with(DURATION, seconds).with(PRIORITY, 0));
    }

    private void take(Optional<Bytes> named) {
        enter(State.TAKEN);
        ControlMessage news =
                message(ControlMessage.Type.TAKEN).with(PERMISSION, 0).with(SEQUENCE, 1);
        taken = Optional.of(named.or(() -> terms.talker().map(talker -> Bytes.utf8(talker.uri())))
                .map(talker -> news.with(GRANTED_PARTY, talker))
                .orElse(news));
        taken.ifPresent(parties::toListeners);
    }

    private void revoke(int cause) {
        enter(State.REVOKED);
        tell(message(ControlMessage.Type.REVOKE).with(REJECT_CAUSE, cause));
    }

    private void tell(ControlMessage message) {
        verdict = Optional.of(message);
        parties.toTalker(message);
    }

    private void end(String cause) {
        if (state != State.OVER) {
            enter(State.OVER);
            verdict = Optional.empty();
            parties.end(cause);
        }
    }

    private void enter(State next) {
        state = next;
        age = 0;
        quiet = 0;
    }

    private Optional<ControlMessage> acknowledgement(ControlMessage message) {
        int source = terms.role() == Role.CONTROLLING ? 2 : terms.temporary() ? 3 : 1;
        return Optional.of(message)
                .filter(ControlMessage::wantsAck)
                .map(asking -> ControlMessage.of(ControlMessage.Type.ACK)
                        .with(SOURCE, source)
                        .with(MESSAGE_TYPE, asking.type().subtype << 8));
    }

    private ControlMessage message(ControlMessage.Type type) {
        return ControlMessage.of(type).with(INDICATOR, BROADCAST | (terms.temporary() ? TEMPORARY_GROUP : 0));
    }

    private static long ticks(Duration time) {
        return time.dividedBy(TICK);
    }
}
