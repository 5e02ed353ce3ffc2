package mcx.gms.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Whatever a document looks like, an edit makes it say what was asked, leaves it valid, and keeps the rest. */
class GroupEditorTest {
    private static final String NAMESPACES =
            " xmlns:gi='urn:3gpp:ns:mcpttGroupInfo:1.0' xmlns:rl='urn:ietf:params:xml:ns:resource-lists'";
    private static final String ONE_FLAG =
            "<group xmlns='urn:oma:xml:poc:list-service'" + NAMESPACES + "><list-service uri='sip:g@example.com'><list>"
                    + "<entry uri='sip:u1@example.com'><gi:user-priority>5</gi:user-priority></entry></list>%s%s</list-service></group>";
    private static final List<String> DOCUMENTS = List.of(
            GroupEditor.blank(new GroupId("sip:g@example.com")).xml().text(),
            "<group xmlns='urn:oma:xml:poc:list-service'><list-service uri='sip:g@example.com'/></group>",
            "<l:group xmlns:l='urn:oma:xml:poc:list-service'><l:list-service uri='sip:g@example.com'>"
                    + "<l:display-name xml:lang='en'/><!-- kept --></l:list-service></l:group>",
            "<group xmlns='urn:oma:xml:poc:list-service'" + NAMESPACES
                    + "><list-service uri='sip:g@example.com'><list><!-- kept -->"
                    + "<external anchor='x'/></list><gi:protect-media>0</gi:protect-media></list-service></group>",
            "<group xmlns='urn:oma:xml:poc:list-service'" + NAMESPACES
                    + "><list-service uri='sip:g@example.com'>\n <list>\n"
                    + "  <entry uri='sip:u0@EXAMPLE.com'/>\n  <entry uri='sip:u1@example.com'><rl:display-name>One</rl:display-name><gi:required/>"
                    + "<gi:user-priority>3</gi:user-priority></entry><!-- kept -->\n </list><invite-members>true</invite-members>"
                    + "<gi:disabled/><gi:group-priority>5</gi:group-priority></list-service></group>",
            // One flag alone makes the first a draft, and the second a final one.
            ONE_FLAG.formatted("", "<gi:disabled/>"),
            ONE_FLAG.formatted("<invite-members>true</invite-members>", "<gi:on-network-disabled/>"));

    /** A member that is left out is removed. */
    record Wanted(Traits traits, List<Listing> members) {}

    @Provide
    Arbitrary<List<Wanted>> states() {
        Arbitrary<String> names = Arbitraries.of("", "One", "<a> & \"b\"", "Größe\n😀", "]]>");
        Arbitrary<Integer> priorities = Arbitraries.of(0, 5, 250, 255);
        Arbitrary<Boolean> flags = Arbitraries.of(true, false);
        Arbitrary<McpttId> users =
                Arbitraries.of("u0", "u1", "u2", "a&b").map(name -> new McpttId("sip:" + name + "@example.com"));
        return Combinators.combine(
                        Combinators.combine(names, priorities, flags, flags).as(Traits::new),
                        Combinators.combine(users, names, priorities, flags)
                                .as(Listing::new)
                                .list()
                                .ofMaxSize(4)
                                .uniqueElements(Listing::user))
                .as(Wanted::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(3);
    }

    @Property(seed = "8", tries = 300)
    void editsSayWhatWasAsked(@ForAll @IntRange(max = 6) int document, @ForAll("states") List<Wanted> states) {
        Group group = new Group(XmlDocument.parse(DOCUMENTS.get(document)));
        for (Wanted wanted : states) {
            Traits asked = wanted.traits();
            boolean losesName = asked.name().isEmpty() && !group.title().isEmpty();
            group = new Group(edit(group, wanted));

            GroupUsage.SCHEMA.validate(group.xml(), List.of());
            assertThat(Traits.of(group))
                    .isEqualTo(
                            losesName
                                    ? new Traits(
                                            group.id().uri(), asked.priority(), asked.disabled(), asked.unprotected())
                                    : asked);
            assertThat(new Roster(group).listings()).containsExactlyInAnyOrderElementsOf(wanted.members());
            assertThat(group.xml().text().contains("<!-- kept -->"))
                    .isEqualTo(DOCUMENTS.get(document).contains("kept"));
            assertThat(edit(group, wanted)).as("a second time").isSameAs(group.xml());
        }
    }

    private static XmlDocument edit(Group group, Wanted wanted) {
        GroupEditor editor = new GroupEditor(group);
        editor.set(wanted.traits());
        wanted.members().forEach(editor::put);
        group.members().stream()
                .filter(user -> wanted.members().stream()
                        .noneMatch(listing -> listing.user().equals(user)))
                .forEach(editor::remove);
        return editor.finish();
    }
}
