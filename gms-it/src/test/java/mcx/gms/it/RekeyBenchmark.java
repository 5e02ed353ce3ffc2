package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.Test;

/** Prints how long it takes from the removal of a member until 1,000 others have been notified of the new key. It runs only when named. */
class RekeyBenchmark extends WireTest {
    private static final int MEMBERS = 1000;
    private static final int ROUNDS = 4;

    @Test
    void rekey() {
        List<String> users =
                Stream.generate(() -> newUser("member")).limit(MEMBERS + ROUNDS).toList();
        GroupXml group = GroupXml.of(users.toArray(String[]::new));
        create(group);
        SipAgent agent = tcp();
        List<Call> calls = users.stream()
                .limit(MEMBERS)
                .map(user -> {
                    Call call = agent.call(user, PROXY);
                    subscribe(call)
                            .token(token(user))
                            .resources(KeyRing.address(group))
                            .send()
                            .expect(200);
                    return call;
                })
                .toList();
        calls.forEach(RekeyBenchmark::awaitKeys);

        for (int round = 1; round <= ROUNDS; round++) {
            long start = System.nanoTime();
            replace(group.members(users.subList(0, users.size() - round).toArray(String[]::new)));
            calls.forEach(RekeyBenchmark::awaitKeys);
            System.out.printf("Rekey %d of %d members: %.1f s%n", round, MEMBERS, (System.nanoTime() - start) / 1e9);
        }
    }

    private static void awaitKeys(Call call) {
        assertThat(Stream.generate(call::next)
                        .limit(2)
                        .anyMatch(notify -> notify.body().contains("GKTP id=")))
                .isTrue();
    }
}
