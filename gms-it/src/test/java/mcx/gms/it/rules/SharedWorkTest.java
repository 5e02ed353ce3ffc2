package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;

/** Requests that come at the same moment share statements and transactions. Each must still get its own result. */
class SharedWorkTest extends QuickTest {

    private static final int CROWD = 24;

    private static boolean isFaulty(int number) {
        return number % 8 == 3;
    }

    @Test
    void aRefusedWriteTakesNoOtherWithIt() {
        List<GroupXml> groups =
                Stream.generate(() -> GroupXml.of(alice)).limit(CROWD).toList();
        List<String> before = groups.stream().map(this::create).toList();

        List<Message> answers = atOnce(
                CROWD,
                i -> as(owner)
                        .with("If-Match", isFaulty(i) ? "\"stale\"" : "*")
                        .put(groups.get(i).in(owner), groups.get(i).named("Number " + i)));

        for (int i = 0; i < CROWD; i++) {
            Message read = as(owner).get(groups.get(i).byGroupId());
            answers.get(i).expect(isFaulty(i) ? 412 : 200);
            assertThat(read.etag())
                    .isEqualTo(isFaulty(i) ? before.get(i) : answers.get(i).etag());
            assertThat(read.body().contains("Number " + i + "<")).isEqualTo(!isFaulty(i));
        }
    }

    @Test
    void eachRadioIsJudgedByItself() {
        List<Radio> radios = Stream.generate(() -> radio(newUser("unit")).logOn())
                .limit(CROWD)
                .toList();
        String group = groupOf(IntStream.range(0, CROWD)
                .filter(i -> i % 2 == 0 || isFaulty(i))
                .mapToObj(i -> radios.get(i).user())
                .toArray(String[]::new));

        atOnce(CROWD, i -> {
            Request publish = radios.get(i).publish(group);
            return (isFaulty(i) ? publish.header("SIP-If-Match", "stale") : publish)
                    .send()
                    .expect(isFaulty(i) ? 412 : 200);
        });

        for (int i = 0; i < CROWD; i++) {
            Radio radio = radios.get(i);
            assertThat(radio.groupsIn(radio.fetch(radio.user())))
                    .isEqualTo(i % 2 == 0 ? Map.of(group, "affiliated") : Map.of());
        }
    }

    @Test
    void eachSubscriptionIsStoredAndRefreshedAsItsOwn() {
        List<GroupXml> groups =
                Stream.generate(() -> GroupXml.of(alice)).limit(CROWD).toList();
        List<String> etags = groups.stream().map(this::create).toList();
        List<Call> calls = Stream.generate(() -> call(alice)).limit(CROWD).toList();
        atOnce(
                CROWD,
                i -> subscribe(calls.get(i))
                        .token(token(alice))
                        .resources(groups.get(i).byGroupId())
                        .send()
                        .expect(200));
        calls.forEach(Call::next);

        atOnce(
                CROWD,
                i -> subscribe(calls.get(i))
                        .token(token(isFaulty(i) ? stranger : alice))
                        .header("Expires", 100 + i)
                        .send()
                        .expect(isFaulty(i) ? 403 : 200));

        for (int i = 0; i < CROWD; i++) {
            if (!isFaulty(i)) {
                assertThat(calls.get(i).next().changes()).containsExactly(">" + etags.get(i));
            }
            String next = replace(groups.get(i).named("Renamed"));
            assertThat(calls.get(i).next().changes()).containsExactly(etags.get(i) + ">" + next);
        }
    }
}
