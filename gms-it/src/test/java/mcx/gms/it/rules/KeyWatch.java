package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;

/** Users who ask for every group's keys again and again, keep each subscription that they get, and never forget a key. */
final class KeyWatch {
    private record Watch(String user, String group) {}

    private final InProcessServer server;
    private final SipAgent agent;
    private final Map<String, KeyRing> rings = new LinkedHashMap<>();
    private final Map<String, Set<String>> secrets = new HashMap<>();
    private final Map<Call, Watch> calls = new LinkedHashMap<>();
    private final Map<Watch, Call> live = new HashMap<>();
    private final Map<Watch, String> inForce = new HashMap<>();

    KeyWatch(InProcessServer server, SipAgent agent, List<String> users) {
        this.server = server;
        this.agent = agent;
        users.forEach(user -> {
            rings.put(user, new KeyRing(user, server, "sip:gms@example.com"));
            secrets.put(user, new HashSet<>());
        });
    }

    /** Those who are entitled to a group have one key, which nobody else has ever had. Nobody else is sent a key of it. */
    void check(Map<String, Set<String>> entitled) {
        receive(entitled);
        entitled.keySet().forEach(group -> rings.keySet().forEach(user -> subscribe(new Watch(user, group))));
        receive(entitled);
        entitled.forEach((group, users) -> {
            List<String> keys = users.stream()
                    .map(user -> inForce.get(new Watch(user, group)))
                    .distinct()
                    .toList();
            assertThat(keys)
                    .as("the key of %s at %s", group, users)
                    .doesNotContainNull()
                    .hasSizeLessThan(2);
            secrets.forEach((user, known) -> assertThat(
                            users.contains(user) || keys.stream().noneMatch(known::contains))
                    .as("%s lacks the key of %s, which %s have", user, group, users)
                    .isTrue());
        });
    }

    private void subscribe(Watch watch) {
        if (!live.containsKey(watch)) {
            Call call = agent.call(watch.user(), Scenario.PROXY);
            if (Scenario.subscribe(call)
                            .token(server.token(watch.user()))
                            .resources(KeyRing.address(GroupXml.of().id(watch.group())))
                            .send()
                            .status()
                    == 200) {
                calls.put(call, watch);
                live.put(watch, call);
            }
        }
    }

    private void receive(Map<String, Set<String>> entitled) {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(() -> server.sql("""
                select 1 from change union all select 1 from payload_order
                union all select 1 from subscription where due_at is not null or lease_until is not null""").isEmpty());
        calls.forEach((call, watch) -> Stream.generate(() -> call.next(Duration.ZERO))
                .takeWhile(Optional::isPresent)
                .flatMap(Optional::stream)
                .forEach(notify -> read(notify, watch, entitled)));
        live.values()
                .removeIf(call -> server.sql("select 1 from subscription where call_id = ?", call.id())
                        .isEmpty());
    }

    /** A constituent's document also has the keys of its patch. */
    private void read(Message notify, Watch watch, Map<String, Set<String>> entitled) {
        inForce.remove(watch);
        if (notify.bytes().length == 0) {
            return;
        }
        for (KeyRing.Key key : rings.get(watch.user()).in(notify.xml())) {
            assertThat(entitled.getOrDefault(key.group(), Set.of()))
                    .as("who is sent a key of %s", key.group())
                    .contains(watch.user());
            secrets.get(watch.user()).add(key.secret());
            if (!key.revoked() && key.group().equals(watch.group())) {
                inForce.put(watch, key.secret());
            }
        }
    }
}
