package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Saboteur;
import mcx.gms.it.rig.Scenario;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Regrouping between two servers, with a race or a fault at each step. */
@Order(Site.PARTNERS + 1)
class RegroupFaultsIT extends PartnerTest {

    @Test
    void ofTwoServersThatRaceForTheSameGroupsOneWins() {
        GroupXml rival = Gmop.combining(company.unsaved(), security.id(), patrol.id());
        for (int round = 0; round < 10; round++) {
            List<Integer> statuses =
                    Scenario.atOnce(2, i -> (i == 0 ? police.form(fair) : company.form(rival)).status());

            assertThat(statuses).containsExactlyInAnyOrder(200, 403);
            GroupXml winner = statuses.get(0) == 200 ? fair : rival;
            assertThat(List.of(police.marks(patrol), company.marks(security))).containsOnly(List.of(winner.id()));
            (winner == fair ? police : company).tearDown(winner).expect(200);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CHECK, NOTIFICATION})
    void aRefusalOrATimeoutUndoesTheFormation(String step) {
        // This one is notified first, so there is something to undo.
        GroupXml first = company.create(company.unsaved().id(company.id("a-" + UUID.randomUUID())));
        GroupXml three = Gmop.combining(police.unsaved().id(fair.id()), patrol.id(), security.id(), first.id());
        List<Saboteur.Fault> faults = List.of(
                deliver -> OptionalInt.of(403),
                deliver -> OptionalInt.of(500),
                deliver -> OptionalInt.empty(),
                deliver -> {
                    deliver.get();
                    return OptionalInt.empty();
                });
        for (Saboteur.Fault fault : faults) {
            wire.once(security.id() + "/.*" + step, fault);

            police.form(three).expect(403, security.id());

            assertGone();
            assertThat(company.marks(first)).isEmpty();
        }
    }

    @Test
    void aTearDownThatIsRefusedOrTimesOutIsRepeated() {
        for (OptionalInt answer : List.of(OptionalInt.of(403), OptionalInt.empty())) {
            police.form(fair).expect(200);
            wire.once(REMOVAL, deliver -> answer);

            police.tearDown(fair).expect(200);

            assertGone();
        }
    }

    /** Three regroups are each held at one step, so that one crash hits every step. */
    @ParameterizedTest(name = "{0} is killed")
    @ValueSource(strings = {"police", "company"})
    void aCrashAtAnyStepLeavesNoMark(String victim) {
        Installation server = (victim.equals("police") ? police : company).server();
        List<Held> regroups =
                Stream.of(CHECK, NOTIFICATION, REMOVAL).map(Held::new).toList();
        Held removal = regroups.get(2);
        police.form(removal.temporary).expect(200);
        CompletableFuture<Boolean> crashed = new CompletableFuture<>();

        List<CompletableFuture<Message>> answers =
                regroups.stream().map(each -> each.start(crashed)).toList();
        regroups.forEach(each -> each.reached.orTimeout(30, TimeUnit.SECONDS).join());
        server.crash();
        crashed.complete(true);

        if (victim.equals("company")) {
            assertThat(answers).extracting(answer -> answer.join().status()).containsExactly(403, 403, 200);
            eventually(() -> assertThat(police.unfinished()).isEqualTo(2));
        } else {
            assertThat(company.marks(removal.theirs)).containsExactly(removal.temporary.id());
        }
        server.start();

        assertGone();
        for (Held each : regroups) {
            police.read(each.temporary).expect(404);
            assertThat(List.of(police.marks(each.own), company.marks(each.theirs)))
                    .containsOnly(List.of());
            police.form(each.temporary).expect(200);
        }
    }

    /** A regroup whose check or notification is delivered and not answered, or whose DELETE is not delivered. */
    private final class Held {
        final GroupXml own = police.create(police.unsaved());
        final GroupXml theirs = company.create(company.unsaved());
        final GroupXml temporary = Gmop.combining(police.unsaved(), own.id(), theirs.id());
        final CompletableFuture<Boolean> reached = new CompletableFuture<>();
        private final String step;

        Held(String step) {
            this.step = step;
        }

        CompletableFuture<Message> start(CompletableFuture<Boolean> crashed) {
            boolean removal = step.equals(REMOVAL);
            wire.once(removal ? REMOVAL + ".*" + theirs.id() : theirs.id() + "/.*" + step, deliver -> {
                if (!removal) {
                    deliver.get().expect(200);
                }
                reached.complete(true);
                crashed.join();
                return OptionalInt.of(502);
            });
            return CompletableFuture.supplyAsync(
                    () -> removal ? police.tearDown(temporary) : police.form(temporary),
                    work -> new Thread(work).start());
        }
    }
}
