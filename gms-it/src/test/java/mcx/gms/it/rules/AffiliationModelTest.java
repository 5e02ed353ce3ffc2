package mcx.gms.it.rules;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** Random publishes, membership changes and log-offs against a model of what should be affiliated. */
class AffiliationModelTest {
    private static final int N2 = 2;

    private static InProcessServer server;

    @BeforeContainer
    static void startServer() {
        server = new InProcessServer(new TestClock()).start();
    }

    @AfterContainer
    static void stopServer() {
        server.close();
    }

    /** What happens in one step. */
    enum Action {
        PUBLISH,
        TOGGLE_LOGON,
        TOGGLE_MEMBER,
        TOGGLE_DISABLED
    }

    /** A step, for one of three radios and one of three groups. A PUBLISH lists the groups of the bits in the mask. */
    record Step(Action action, int radio, int group, int mask) {}

    @Provide
    Arbitrary<List<Step>> steps() {
        Arbitrary<Action> actions = Arbitraries.frequency(
                Tuple.of(6, Action.PUBLISH),
                Tuple.of(1, Action.TOGGLE_LOGON),
                Tuple.of(2, Action.TOGGLE_MEMBER),
                Tuple.of(1, Action.TOGGLE_DISABLED));
        return Combinators.combine(
                        actions,
                        Arbitraries.of(0, 1, 2),
                        Arbitraries.of(0, 1, 2),
                        Arbitraries.of(0, 1, 2, 3, 4, 5, 6, 7))
                .as(Step::new)
                .list()
                .ofMinSize(10)
                .ofMaxSize(25);
    }

    @Property(seed = "1", tries = 12, shrinking = ShrinkingMode.OFF)
    void theServerAgreesWithTheModelAfterEveryStep(@ForAll("steps") List<Step> steps) {
        try (SipAgent agent = server.agent("UDP")) {
            World world = new World(agent);
            for (Step step : steps) {
                world.apply(step);
                world.check();
            }
        }
    }

    /** Two users, the first with two radios, and three groups, on the server and in the model. */
    private static final class World {
        private final String owner = Scenario.newUser("owner");
        private final List<String> users = List.of(Scenario.newUser("first"), Scenario.newUser("second"));
        private final List<GroupXml> groups =
                Stream.generate(GroupXml::of).limit(3).toList();
        private final List<Radio> radios;
        private final Radio observer;
        private final Set<List<String>> removed = new HashSet<>();
        private final Set<String> disabled = new HashSet<>();
        private final Map<Radio, Set<String>> loggedOn = new HashMap<>();

        World(SipAgent agent) {
            radios = Stream.of(users.get(0), users.get(0), users.get(1))
                    .map(user -> new Radio(agent, user, server.token(user)).logOn())
                    .toList();
            radios.forEach(radio -> loggedOn.put(radio, new HashSet<>()));
            observer = new Radio(agent, owner, server.token(owner)).logOn();
            server.sql(
                    "insert into user_profile (mcptt_id, allow_request_affiliated_groups, max_affiliations) values (?, true, null), (?, false, ?)",
                    owner,
                    users.get(0),
                    N2);
            groups.forEach(this::write);
        }

        void apply(Step step) {
            Radio radio = radios.get(step.radio());
            GroupXml group = groups.get(step.group());
            switch (step.action()) {
                case PUBLISH ->
                    publish(
                            radio,
                            IntStream.range(0, 3)
                                    .filter(bit -> (step.mask() >> bit & 1) == 1)
                                    .mapToObj(bit -> groups.get(bit).id())
                                    .toList());
                case TOGGLE_LOGON -> {
                    if (loggedOn.remove(radio) == null) {
                        loggedOn.put(radio.logOn(), new HashSet<>());
                    } else {
                        radio.logOff();
                    }
                }
                case TOGGLE_MEMBER -> toggle(removed, List.of(group.id(), radio.user()), group);
                default -> toggle(disabled, group.id(), group);
            }
            loggedOn.forEach((each, held) ->
                    held.removeIf(id -> disabled.contains(id) || removed.contains(List.of(id, each.user()))));
        }

        private void publish(Radio radio, List<String> wanted) {
            radio.publish(wanted.toArray(String[]::new)).send().expect(loggedOn.containsKey(radio) ? 200 : 404);
            Set<String> held = loggedOn.getOrDefault(radio, new HashSet<>());
            held.retainAll(wanted);
            for (String id : wanted) {
                if (disabled.contains(id) || removed.contains(List.of(id, radio.user()))) {
                    continue;
                }
                Set<String> ofUser = radios.stream()
                        .filter(other -> other.user().equals(radio.user()))
                        .flatMap(other -> loggedOn.getOrDefault(other, Set.of()).stream())
                        .collect(toSet());
                if (ofUser.contains(id) || ofUser.size() < N2 || !radio.user().equals(users.get(0))) {
                    held.add(id);
                }
            }
        }

        private <T> void toggle(Set<T> set, T item, GroupXml group) {
            if (!set.remove(item)) {
                set.add(item);
            }
            write(group);
        }

        private void write(GroupXml group) {
            GroupXml xml = group.members(users.stream()
                    .filter(user -> !removed.contains(List.of(group.id(), user)))
                    .toArray(String[]::new));
            assertThat(new Xcap(server)
                            .bearer(server.token(owner))
                            .put(
                                    group.in(owner),
                                    disabled.contains(group.id()) ? xml.with("<gi:on-network-disabled/>") : xml)
                            .status())
                    .isIn(200, 201);
        }

        /** Both what each user's status says, and what each group's list says. */
        void check() {
            for (Radio radio : radios) {
                assertThat(radio.groupsIn(observer.fetch(radio.user())))
                        .isEqualTo(loggedOn.getOrDefault(radio, Set.of()).stream()
                                .collect(Collectors.toMap(id -> id, id -> "affiliated")));
            }
            for (GroupXml group : groups) {
                assertThat(observer.fetch(group.id()).xml().values("affiliation", "client"))
                        .containsExactlyInAnyOrderElementsOf(radios.stream()
                                .filter(radio ->
                                        loggedOn.getOrDefault(radio, Set.of()).contains(group.id()))
                                .map(Radio::client)
                                .toList());
            }
        }
    }
}
