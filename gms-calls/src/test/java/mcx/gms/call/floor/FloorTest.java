package mcx.gms.call.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import mcx.gms.call.floor.ControlMessage.Type;
import mcx.gms.identity.McpttId;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FloorTest {
    private static final Duration TALK = Duration.ofSeconds(10);
    private static final Duration SILENCE = Duration.ofSeconds(4);

    /** A floor with a log of what it does. */
    private static final class Scene implements Floor.Parties {
        final List<String> log = new ArrayList<>();
        final Floor floor;
        private boolean open;
        private long packets;

        Scene(Floor.Role role, boolean requested) {
            this(role, requested, Optional.empty());
        }

        Scene(Floor.Role role, boolean requested, Optional<Duration> longest) {
            floor = new Floor(
                    new Floor.Terms(role, Optional.of(new McpttId("sip:a@example.com")), false, TALK, SILENCE, longest),
                    this);
            floor.start(requested);
        }

        /** What happens in this time. */
        List<String> pass(int millis, boolean talking) {
            int before = log.size();
            for (long left = Duration.ofMillis(millis).dividedBy(Floor.TICK); left > 0; left--) {
                packets += talking && open ? 1 : 0;
                floor.tick(packets);
            }
            return List.copyOf(log.subList(before, log.size()));
        }

        @Override
        public void toTalker(ControlMessage message) {
            log.add("talker " + message.type());
        }

        @Override
        public void toHost(ControlMessage message) {
            log.add("host " + message.type());
        }

        @Override
        public void toListeners(ControlMessage message) {
            log.add("listeners " + message.type());
        }

        @Override
        public void openRelay() {
            open = true;
            log.add("open");
        }

        @Override
        public void end(String cause) {
            log.add("end");
        }
    }

    @Test
    void aGrantIsRepeatedThreeTimesAndSilenceEndsTheCall() {
        Scene scene = new Scene(Floor.Role.CONTROLLING, true);

        assertThat(scene.log).containsExactly("open", "listeners TAKEN", "talker GRANTED");
        assertThat(scene.pass(3900, false)).containsExactly("talker GRANTED", "talker GRANTED", "talker GRANTED");
        assertThat(scene.pass(100, false)).containsExactly("end");
    }

    @Test
    void aLongTalkIsRevokedAndEndsAfterItsGrace() {
        Scene scene = new Scene(Floor.Role.CONTROLLING, true);

        assertThat(scene.pass(9900, true)).isEmpty();
        assertThat(scene.pass(100, true)).containsExactly("talker REVOKE");
        assertThat(scene.pass(2900, true)).containsExactly("talker REVOKE", "talker REVOKE");
        assertThat(scene.pass(100, true)).containsExactly("end");
    }

    @Test
    void theTalkIsTimedFromItsFirstPacket() {
        Scene scene = new Scene(Floor.Role.CONTROLLING, true);
        scene.pass(3000, false);

        assertThat(scene.pass(9900, true)).isEmpty();
        assertThat(scene.pass(100, true)).containsExactly("talker REVOKE");
    }

    @Test
    void theGroupsLimitRunsFromTheGrant() {
        Scene scene = new Scene(Floor.Role.CONTROLLING, true, Optional.of(Duration.ofSeconds(5)));
        scene.pass(3000, false);

        assertThat(scene.pass(1900, true)).isEmpty();
        assertThat(scene.pass(100, true)).containsExactly("talker REVOKE");
    }

    @Test
    void aFloorThatNobodyAsksForEndsTheCall() {
        Scene scene = new Scene(Floor.Role.CONTROLLING, false);

        assertThat(scene.pass(29_900, true)).isEmpty();
        assertThat(scene.pass(100, true)).containsExactly("end");
    }

    @Test
    void onAPartnersGroupTheHostDecides() {
        Scene scene = new Scene(Floor.Role.DEFERRING, true);

        scene.floor.fromHost(ControlMessage.of(Type.GRANTED).askingForAck());
        assertThat(scene.pass(60_000, true)).isEmpty();
        scene.floor.fromHost(ControlMessage.of(Type.REVOKE));
        scene.floor.fromTalker(ControlMessage.of(Type.RELEASE));

        assertThat(scene.log)
                .containsExactly(
                        "host REQUEST",
                        "host ACK",
                        "open",
                        "listeners TAKEN",
                        "talker GRANTED",
                        "talker REVOKE",
                        "host RELEASE",
                        "end");
    }

    @Test
    void speechStandsInForALostFloorTaken() {
        Scene scene = new Scene(Floor.Role.FOLLOWING, false);

        assertThat(scene.pass(1000, true)).containsExactly("listeners TAKEN");
        scene.floor.fromHost(ControlMessage.of(Type.IDLE));
        assertThat(scene.log).endsWith("end");
    }

    /** Each step is a message from one side, and then up to five seconds of speech or of silence. */
    @Property(seed = "1")
    void whateverComesTheFloorIsTakenAtMostOnceAndTheCallEndsOnce(
            @ForAll Floor.Role role,
            @ForAll boolean requested,
            @ForAll @Size(max = 12) List<Type> messages,
            @ForAll Random random) {
        Scene scene = new Scene(role, requested);
        for (Type type : messages) {
            if (role == Floor.Role.FOLLOWING || (role == Floor.Role.DEFERRING && random.nextBoolean())) {
                scene.floor.fromHost(ControlMessage.of(type));
            } else {
                scene.floor.fromTalker(ControlMessage.of(type));
            }
            assertThat(scene.floor.fromListener(ControlMessage.of(type)).map(ControlMessage::type))
                    .isEqualTo(Optional.of(Type.DENY).filter(any -> type == Type.REQUEST));
            scene.pass(random.nextInt(5000), random.nextBoolean());
        }
        scene.pass(30_000, false);

        assertThat(scene.log).containsOnlyOnce("end").endsWith("end");
        assertThat(List.of("open", "listeners TAKEN")).allMatch(event -> Collections.frequency(scene.log, event) <= 1);
        if (scene.log.contains("talker GRANTED")) {
            assertThat(scene.log).containsSubsequence("open", "listeners TAKEN", "talker GRANTED");
            assertThat(role == Floor.Role.CONTROLLING || messages.contains(Type.GRANTED))
                    .isTrue();
        }
    }
}
