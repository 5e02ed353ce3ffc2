package mcx.gms.group;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** However a document names a user, operators see it, and can remove, replace and forget it. */
class KeyHoldersTest {
    private static final List<String> NAMES = List.of("a", "b", "c", "d");
    private static final McpttId A = user("a");
    private static final McpttId B = user("b");
    private static final McpttId C = user("c");
    private static final McpttId SPARE = user("spare");
    private static final List<QName> ACTIONS =
            List.of(GroupNames.listService("join-handling"), GroupNames.listService("allow-anonymity"));

    @Provide
    Arbitrary<String> documents() {
        Arbitrary<String> uris = Combinators.combine(
                        Arbitraries.of(NAMES), Arbitraries.of("example.com", "EXAMPLE.com "))
                .as((name, host) -> "sip:" + name + "@" + host);
        Arbitrary<String> otherIds = Combinators.combine(Arbitraries.of("mcvideo-mcvideo-id", "mcdata-mcdata-id"), uris)
                .as("<gi:%s uri='%s'/>"::formatted)
                .list()
                .ofMaxSize(3)
                .map(ids -> String.join("", ids));
        Arbitrary<String> entries = Combinators.combine(
                        Arbitraries.subsetOf(NAMES), otherIds.list().ofSize(4))
                .as((names, ids) -> NAMES.stream()
                        .filter(names::contains)
                        .map(name -> entry(name, ids.get(NAMES.indexOf(name))))
                        .collect(joining("\n")));
        Arbitrary<String> items = Combinators.combine(
                        Arbitraries.of("<cp:one id='%s'/>", "<cp:many><cp:except id='%s'/></cp:many>"), uris)
                .as((item, uri) -> item.formatted(uri));
        Arbitrary<String> conditions = Arbitraries.oneOf(
                Arbitraries.of("<is-list-member/>", "<ocp:other-identity/>"),
                items.list()
                        .ofMinSize(1)
                        .ofMaxSize(2)
                        .map(all -> "<cp:identity>" + String.join("", all) + "</cp:identity>"));
        Arbitrary<String> actions = Arbitraries.of(
                "",
                "<join-handling>false</join-handling>",
                "<join-handling>true</join-handling>",
                "<allow-anonymity>1</allow-anonymity>");
        Arbitrary<String> rules = Combinators.combine(conditions, actions)
                .as("<cp:conditions>%s</cp:conditions><cp:actions>%s</cp:actions>"::formatted)
                .list()
                .ofMaxSize(4)
                .map(all -> IntStream.range(0, all.size())
                        .mapToObj(i -> "<cp:rule id='removed-" + i + "'>" + all.get(i) + "</cp:rule>")
                        .collect(joining()));
        return Combinators.combine(entries, rules).as(KeyHoldersTest::document);
    }

    @Property(seed = "14", tries = 300)
    void theRosterHasEveryHolderAndCanBePutBackUnchanged(@ForAll("documents") String text) {
        Group group = open(text);

        assertThat(new Roster(group).listings().map(Listing::user)).containsExactlyElementsOf(group.members());
        assertThat(edit(group, editor -> new Roster(group).listings().forEach(editor::put))
                        .xml())
                .isSameAs(group.xml());
    }

    @Property(seed = "14", tries = 300)
    void aRemovalTakesEveryOccurrenceAndAdmitsNobody(@ForAll("documents") String text) {
        Group before = open(text);
        Group after = edit(before, editor -> editor.remove(A));

        assertThat(after.xml().text()).doesNotContain("uri='sip:a@");
        assertThat(before.members()).containsAll(after.members());
        assertThat(after.member(B)).isEqualTo(before.member(B));
        assertThat(new Roster(after).differencesFrom(new Roster(before)).toList())
                .containsAll(before.members().stream()
                        .filter(user -> !after.members().contains(user))
                        .toList());
    }

    @Property(seed = "14", tries = 300)
    void aMemberThatIsPutStaysWhoeverIsRemoved(@ForAll("documents") String text) {
        Listing wanted = new Listing(B, "Bravo", 0, false);
        Group after = edit(open(text), editor -> {
            editor.put(wanted);
            editor.remove(A);
            editor.remove(C);
        });

        assertThat(new Roster(after).listing(B)).contains(wanted);
        assertThat(after.members()).doesNotContain(A, C);
    }

    @Property(seed = "14", tries = 500)
    void forgettingWidensNoRule(@ForAll("documents") String text) {
        Group before = open(text);
        Group after = edit(before, editor -> editor.forget(A));

        assertThat(after.members()).doesNotContain(A);
        assertThat(NamedInRules.granting(after.service(), A)).isEmpty();
        assertThat(rights(before, A)).containsAll(rights(after, A));
        assertThat(rights(after, SPARE)).isEqualTo(rights(before, SPARE));
        if (before.members().contains(B) == after.members().contains(B)) {
            assertThat(rights(after, B)).isEqualTo(rights(before, B));
        }
        assertThat(after.xml().text()).doesNotContain("<cp:identity></cp:identity>");
        assertThat(edit(after, editor -> editor.forget(A)).xml()).isSameAs(after.xml());
    }

    @Property(seed = "14", tries = 500)
    void aSpareGetsThePlaceAndTheRightsOfTheUser(@ForAll("documents") String text) {
        Group before = open(text);
        Group after = edit(before, editor -> editor.replace(A, SPARE));

        assertThat(after.members())
                .containsExactlyInAnyOrderElementsOf(before.members().stream()
                        .map(user -> user.equals(A) ? SPARE : user)
                        .toList());
        assertThat(rights(after, SPARE)).isEqualTo(rights(before, A));
        assertThat(rights(after, B)).isEqualTo(rights(before, B));
        assertThat(NamedInRules.granting(after.service(), A)).isEmpty();
        assertThat(rights(before, A)).containsAll(rights(after, A));
    }

    @Property(seed = "14", tries = 300)
    void aSpareMayBeNamedAlready(@ForAll("documents") String text) {
        Group before = open(text);
        Group after = edit(before, editor -> editor.replace(A, B));

        assertThat(after.members()).doesNotContain(A);
        assertThat(after.members().contains(B))
                .isEqualTo(before.members().contains(A) || before.members().contains(B));
        assertThat(rights(before, A)).containsAll(rights(after, A));
    }

    @Test
    void aSpareThatIsAMemberTakesTheUsersEntryAndBringsItsOtherIds() {
        String content =
                "<rl:display-name>Engine 1</rl:display-name><gi:user-priority>9</gi:user-priority><!-- kept -->";
        Group after = edit(
                open(document(entry("a", content + dataId("b")) + entry("spare", dataId("c")), "")),
                editor -> editor.replace(A, SPARE));

        assertThat(new Roster(after).listings())
                .containsExactly(new Listing(SPARE, "Engine 1", 9, false), new Listing(C, "", 0, false));
        assertThat(after.xml().text()).contains("<!-- kept -->");
        assertThatThrownBy(() -> new GroupEditor(after).replace(A, A)).hasMessageContaining("its own replacement");
    }

    @Test
    void theIdOfAnotherServiceGoesWithItsEntryAndGetsMcpttOnlyIfAsked() {
        Group group = open(document(entry("a", dataId("b")), ""));

        assertThat(new Roster(group).otherServiceIdOf(B)).contains(A);
        assertThat(edit(group, editor -> editor.remove(A)).members()).isEmpty();
        assertThat(edit(group, editor -> editor.remove(B)).members()).containsExactly(A);
        assertThat(edit(group, editor -> editor.put(new Listing(B, "Data", 0, false)))
                        .member(B))
                .isEmpty();
        assertThat(edit(group, editor -> editor.put(new Listing(B, "", 7, false)))
                        .member(B))
                .contains(new Member(B, false, 7));
        assertThat(edit(group, editor -> editor.putEntry(new Listing(B, "", 0, false)))
                        .member(B))
                .isPresent();
    }

    private static List<QName> rights(Group group, McpttId user) {
        return ACTIONS.stream()
                .filter(action -> group.grants(user, action, Instant.EPOCH))
                .toList();
    }

    private static Group edit(Group group, Consumer<GroupEditor> change) {
        GroupEditor editor = new GroupEditor(group);
        change.accept(editor);
        XmlDocument edited = editor.finish();
        GroupUsage.SCHEMA.validate(edited, List.of());
        GroupConstraints.check(edited, A);
        return new Group(edited);
    }

    private static Group open(String text) {
        return new Group(XmlDocument.parse(text));
    }

    private static String document(String entries, String rules) {
        return """
                <group xmlns='urn:oma:xml:poc:list-service' xmlns:gi='urn:3gpp:ns:mcpttGroupInfo:1.0'
                    xmlns:rl='urn:ietf:params:xml:ns:resource-lists' xmlns:cp='urn:ietf:params:xml:ns:common-policy'
                    xmlns:ocp='urn:oma:xml:xdm:common-policy'><list-service uri='sip:g@example.com'>
                  <list>%s</list><cp:ruleset>%s</cp:ruleset></list-service></group>""".formatted(entries, rules);
    }

    private static String entry(String name, String content) {
        return "<entry uri='" + user(name) + "'>" + content + "</entry>";
    }

    private static String dataId(String name) {
        return "<gi:mcdata-mcdata-id uri='" + user(name) + "'/>";
    }

    private static McpttId user(String name) {
        return new McpttId("sip:" + name + "@example.com");
    }
}
