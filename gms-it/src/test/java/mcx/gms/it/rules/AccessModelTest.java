package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** Random memberships, patches, shares, suspensions, deletions and restores against a model of who may have which key and list. */
class AccessModelTest {
    private static InProcessServer server;

    @BeforeContainer
    static void startServer() {
        server = new InProcessServer(new TestClock())
                .configure("gms.cms.enabled=true")
                .start();
    }

    @AfterContainer
    static void stopServer() {
        server.close();
    }

    /** What an agency's admin tries in one step. Each but the last is undone if it has been done. */
    enum Action {
        MEMBER,
        SHARE,
        PATCH,
        SUSPEND,
        DELETE,
        RESTORE
    }

    /** A step on one of three groups and four users. Mostly the agency that is in charge takes it, and else the other. */
    record Step(Action action, boolean byOther, int group, int user) {}

    @Provide
    Arbitrary<List<Step>> steps() {
        Arbitrary<Action> actions = Arbitraries.frequency(
                Tuple.of(6, Action.MEMBER),
                Tuple.of(3, Action.SHARE),
                Tuple.of(3, Action.PATCH),
                Tuple.of(2, Action.SUSPEND),
                Tuple.of(2, Action.DELETE),
                Tuple.of(2, Action.RESTORE));
        return Combinators.combine(
                        actions,
                        Arbitraries.frequency(Tuple.of(3, false), Tuple.of(1, true)),
                        Arbitraries.of(0, 1, 2),
                        Arbitraries.of(0, 1, 2, 3))
                .as(Step::new)
                .list()
                .ofSize(30);
    }

    @Property(seed = "1", tries = 3, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void nobodyHasAKeyOrAMemberListThatTheModelWithholds(@ForAll("steps") List<Step> steps) {
        try (SipAgent agent = server.agent("UDP")) {
            AccessModel model = new AccessModel(Admin.first(server));
            KeyWatch keys = new KeyWatch(server, agent, model.users());
            for (Step step : steps) {
                model.apply(step);
                model.checkOperators();
                model.entitled().forEach((group, entitled) -> checkReaders(group, entitled, model.users()));
                model.users().forEach(user -> checkProfile(user, model.entitled()));
                keys.check(model.entitled());
            }
        }
    }

    private static void checkProfile(String user, Map<String, Set<String>> entitled) {
        Message answer = new Xcap(server).bearer(server.token(user)).get(ConfigurationScenario.profileOf(user));
        assertThat(
                        answer.status() == 403
                                ? List.<String>of()
                                : ConfigurationScenario.listed(answer.expect(200), "MCPTTGroupInfo"))
                .as("the profile of %s", user)
                .containsExactlyInAnyOrderElementsOf(entitled.keySet().stream()
                        .filter(group -> entitled.get(group).contains(user))
                        .toList());
    }

    private static void checkReaders(String group, Set<String> entitled, List<String> users) {
        for (String user : users) {
            Message answer = new Xcap(server)
                    .bearer(server.token(user))
                    .get(GroupXml.of().id(group).byGroupId());
            assertThat(answer.status() == 200).as("%s reads %s", user, group).isEqualTo(entitled.contains(user));
            assertThat(users).filteredOn(answer.body()::contains).isSubsetOf(user);
        }
    }
}
