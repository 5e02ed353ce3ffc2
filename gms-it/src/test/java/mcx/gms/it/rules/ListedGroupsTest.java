package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import org.junit.jupiter.api.Test;

/** A radio can subscribe to all the groups of its profile with one request, whatever other users do. */
@WithSettings({"gms.limits.sip-message-bytes=100000", "gms.compatibility.mcop=sip:mcop-*@example.com"})
class ListedGroupsTest extends ConfigurationScenario {
    private final String mcop = newUser("mcop");

    private void strangerCreates(String name, String... members) {
        as(stranger)
                .put(GroupXml.of().in(stranger), GroupXml.of(members).id("sip:" + name + "@example.com"))
                .expect(201);
    }

    private void subscribeToAll(Call call, String user) {
        subscribe(call)
                .token(token(user))
                .resources(groupsOf(user).stream()
                        .map(id -> "org.openmobilealliance.groups/global/byGroup/" + id)
                        .toArray(String[]::new))
                .send()
                .expect(200);
    }

    @Test
    void anMcopClientGetsNoIdThatItWouldHaveToEncode() {
        List<String> odd = List.of("a?b", "a%20b", "a%3Bb", "a/~~/b");
        odd.forEach(name -> strangerCreates(name, alice, mcop));
        strangerCreates("a;b=c/d", mcop);
        String wanted = groupOf(mcop);

        assertThat(groupsOf(mcop)).containsExactly("sip:a;b=c/d@example.com", wanted);
        subscribeToAll(call(mcop), mcop);
        assertThat(groupsOf(alice)).hasSameSizeAs(odd);
    }

    @Test
    void longIdsDoNotMakeTheListTooLongForAMessage() {
        IntStream.range(0, 340).forEach(i -> strangerCreates("x".repeat(200) + UUID.randomUUID(), alice, mcop));
        String wanted = groupOf(alice, mcop);

        subscribeToAll(tcp().call(alice, PROXY), alice);
        assertThat(groupsOf(alice)).contains(wanted).hasSizeGreaterThan(200);
        assertThat(groupsOf(mcop)).contains(wanted).hasSizeBetween(100, 200);
        subscribeToAll(call(mcop), mcop);
    }

    @Test
    void aPartnersMarkDoesNotListAGroupThatTakesTheMarksId() {
        GroupXml marked = GroupXml.of(alice);
        GroupXml closed = GroupXml.of(bob);
        create(marked);
        String mark = Gmop.mark(closed.id(), PARTNER, marked.id(), "sip:theirs@partner.example.net");
        as(PARTNER)
                .post(
                        Gmop.markAddress(marked, closed.id()),
                        Gmop.TYPE,
                        Gmop.request("group-regroup-notification", mark))
                .expect(200);

        create(closed);

        as(alice).get(closed.byGroupId()).expect(403);
        assertThat(groupsOf(alice)).containsExactly(marked.id());
    }

    @Test
    void oneMoreNamedReaderLeavesTheOthersRowsAlone() {
        GroupXml group = GroupXml.of().granting(LIST_RIGHT, naming(alice));
        create(group.granting(LIST_RIGHT, naming(stranger)));
        String row = "select xmin::text from group_reader where reader = ?";
        String untouched = server().sql(row, alice);

        replace(group.granting(LIST_RIGHT, naming(bob)));

        assertThat(server().sql(row, alice)).isEqualTo(untouched);
        assertThat(groupsOf(bob)).containsExactly(group.id());
        assertThat(groupsOf(stranger)).isEmpty();
    }
}
