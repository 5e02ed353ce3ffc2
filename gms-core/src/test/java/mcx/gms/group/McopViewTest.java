package mcx.gms.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the MCOP SDK gets of a group document, and what becomes of that when it is written back. */
class McopViewTest {
    private static final String NAME = "<display-name>Fire</display-name>";
    private static final String TIMER = "<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>";
    private static final String TIMED_RULE = "<cp:rule id='night'><cp:conditions><cp:validity>"
            + "<cp:from>2030-01-01T00:00:00Z</cp:from><cp:until>2030-01-02T00:00:00Z</cp:until>"
            + "</cp:validity></cp:conditions></cp:rule>";

    private static Group group(String content) {
        XmlDocument xml = XmlDocument.parse("""
                <group xmlns='urn:oma:xml:poc:list-service' xmlns:gi='urn:3gpp:ns:mcpttGroupInfo:1.0'
                       xmlns:cp='urn:ietf:params:xml:ns:common-policy' xmlns:x='urn:x'
                       xmlns:rl='urn:ietf:params:xml:ns:resource-lists'>
                  <list-service uri='sip:g@example.com'>%s</list-service>
                </group>""".formatted(content));
        GroupUsage.SCHEMA.validate(xml);
        return new Group(xml);
    }

    private static XmlDocument view(Group group) {
        XmlDocument view = new McopView(group).xml();
        GroupUsage.SCHEMA.validate(view);
        return view;
    }

    private static XmlDocument restore(XmlDocument sent, Group previous) {
        return WriteBack.restore(sent, previous, 1 << 20);
    }

    private static void assertView(String stored, String expected) {
        assertThat(view(group(stored)).text()).isEqualTo(group(expected).xml().text());
    }

    private static String mark(String temporary) {
        return "<gi:on-network-regrouped temporary-MCPTT-group-ID='sip:" + temporary
                + "@example.com' temporary-MCPTT-group-requestor='sip:d@example.com'>"
                + "<gi:constituent-MCPTT-group-IDs/></gi:on-network-regrouped>";
    }

    private static String member(String content) {
        return "<list><entry uri='sip:a@example.com'>" + content + "</entry></list>";
    }

    private static String rule(String actions) {
        return "<cp:ruleset><cp:rule id='r'><cp:actions>" + actions + "</cp:actions></cp:rule></cp:ruleset>";
    }

    private static String right(String name, String value) {
        return "<gi:allow-%1$s>%2$s</gi:allow-%1$s>".formatted(name, value);
    }

    /** Each element as its path and its value. */
    private static List<String> facts(XmlDocument xml) {
        return facts(xml.root(), "").toList();
    }

    private static Stream<String> facts(XmlElement element, String above) {
        String path = above + element.name() + element.attributes();
        return Stream.concat(
                Stream.of(path + element.text()), element.children().stream().flatMap(child -> facts(child, path)));
    }

    @Test
    void aDocumentThatTheClientCanReadIsNotCopied() {
        Group group = group(NAME + member("<gi:user-priority>1</gi:user-priority>") + mark("t") + "<x:a>1</x:a><x:a/>");

        assertThat(view(group)).isSameAs(group.xml());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                                                                  | sip:g@example.com
            <display-name/>                                                       | sip:g@example.com
            <display-name>  </display-name>                                       | sip:g@example.com
            <rl:display-name>A &amp; B</rl:display-name>                          | A &amp; B
            <x:display-name>Other</x:display-name><display-name>Own</display-name> | Own
            """)
    void aGroupHasExactlyOneName(String stored, String name) {
        assertView((stored == null ? "" : stored) + "<list/>", "<display-name>" + name + "</display-name><list/>");
    }

    @Test
    void aMemberHasAtMostOneName() {
        String own = "<rl:display-name>Own</rl:display-name>";

        assertView(NAME + member(NAME + own), NAME + member(own));
        assertView(NAME + member(NAME + NAME), NAME + member(NAME));
        assertView(NAME + member("<rl:display-name/>"), NAME + member(""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <gi:protect-media>1</gi:protect-media>         | <gi:protect-media>true</gi:protect-media>
            <gi:protect-media> true </gi:protect-media>    | <gi:protect-media>true</gi:protect-media>
            <invite-members>0</invite-members>             | <invite-members>false</invite-members>
            <gi:group-priority> 1 </gi:group-priority>     | <gi:group-priority>1</gi:group-priority>
            <gi:owner>A</gi:owner><gi:owner>B</gi:owner>   | <gi:owner>A</gi:owner>
            <x:owner>A</x:owner><gi:owner>B</gi:owner>     | <gi:owner>B</gi:owner>
            <x:on-network-hang-timer>5</x:on-network-hang-timer><x:a/> | <x:a/>
            <gi:mcdata-on-network-max-data-size-for-FD>4294967295</gi:mcdata-on-network-max-data-size-for-FD><x:a/> | <x:a/>
            """)
    void valuesAreSingleAndPlain(String stored, String expected) {
        assertView(NAME + stored, NAME + expected);
    }

    @Test
    void durationsDatedRulesAndFurtherMarksAreLeftOut() {
        assertView(
                NAME + "<cp:ruleset>" + TIMED_RULE + "<cp:rule id='day'/></cp:ruleset>" + TIMER + mark("t") + mark("u"),
                NAME + "<cp:ruleset><cp:rule id='day'/></cp:ruleset>" + mark("t"));
    }

    @Test
    void theEmergencyRightsComeTogetherAndNoneIsGranted() {
        String peril = right("imminent-peril-call", "false");
        String alert = right("MCPTT-emergency-alert", "true");

        assertView(
                NAME + rule(right("MCPTT-emergency-call", "1")),
                NAME + rule(right("MCPTT-emergency-call", "true") + peril + right("MCPTT-emergency-alert", "false")));
        assertView(NAME + rule(alert), NAME + rule(alert + right("MCPTT-emergency-call", "false") + peril));
    }

    @Test
    void whatTheWriterStatesComesBeforeWhatWasHidden() {
        Group stored = group(NAME + TIMER + "<gi:on-network-disabled/><gi:on-network-disabled/>");
        XmlDocument sent = group(NAME + TIMER.replace("5S", "9S")).xml();

        assertThat(restore(sent, stored)).isSameAs(sent);
    }

    @Test
    void aHiddenPartOfAnEntryFollowsItsMemberAndGoesWithIt() {
        String type = "<x:participant-type>chief</x:participant-type>";
        Group stored = group(NAME + member(type));

        XmlDocument moved = restore(
                group(NAME + "<list><entry uri='sip:b@example.com'/><entry uri='sip:a@EXAMPLE.com'/></list>")
                        .xml(),
                stored);
        XmlDocument removed = restore(group(NAME + "<list/>").xml(), stored);

        assertThat(Group.entries(new Group(moved).service()))
                .extracting(entry -> entry.children().size())
                .containsExactly(0, 1);
        assertThat(removed.text()).doesNotContain("chief");
    }

    @Test
    void aHiddenElementReturnsToItsOwnAmongEqualParents() {
        Group stored = group(NAME + "<x:a/><x:a>" + TIMER + "</x:a>");

        XmlDocument restored = restore(group("<x:a/><x:a/>").xml(), stored);

        assertThat(new Group(restored).service().children())
                .extracting(parent -> parent.children().size())
                .containsExactly(0, 1);
    }

    @Test
    void aMembersEmptyNameReturnsToTheFront() {
        String priority = "<gi:user-priority>1</gi:user-priority>";
        Group stored = group(NAME + member("<rl:display-name/>" + priority));

        XmlDocument restored = restore(group(member(priority)).xml(), stored);

        assertThat(Group.entries(new Group(restored).service()).get(0).children())
                .extracting(XmlElement::writtenName)
                .containsExactly("rl:display-name", "gi:user-priority");
    }

    @Test
    void addedRightsDeclareTheirNamespaceIfTheirNeighbourDoes() {
        String own = "<allow-%1$s xmlns=\"urn:3gpp:ns:mcpttGroupInfo:1.0\">false</allow-%1$s>";
        String call = own.formatted("MCPTT-emergency-call");

        assertView(
                NAME + rule(call),
                NAME + rule(call + own.formatted("imminent-peril-call") + own.formatted("MCPTT-emergency-alert")));
    }

    @Test
    void aLongPrefixIsNotCopiedIntoEachRule() {
        String rules = IntStream.range(0, 100)
                .mapToObj(i -> "<cp:rule id='r" + i + "'><cp:actions>" + right("MCPTT-emergency-call", "true")
                        + "</cp:actions></cp:rule>")
                .collect(Collectors.joining("", "<cp:ruleset>", "</cp:ruleset>"));
        String declaration = "xmlns:" + "p".repeat(900) + "='urn:3gpp:ns:mcpttGroupInfo:1.0' ";
        Group stored = new Group(
                XmlDocument.parse(group(NAME + rules).xml().text().replace("xmlns:gi=", declaration + "xmlns:gi=")));

        assertThat(view(stored).text().length())
                .isLessThan(3 * stored.xml().text().length());
    }

    @Test
    void aLongNamespaceIsNotCopiedWithoutLimit() {
        Group stored = group(NAME + "<x:list/>".repeat(3000));
        Group costly = new Group(XmlDocument.parse(stored.xml().text().replace("urn:x", "urn:" + "x".repeat(10_000))));

        assertThatThrownBy(() -> restore(group("").xml(), costly)).hasMessageContaining("gms.limits.document-bytes");
    }

    @Provide
    Arbitrary<Group> groups() {
        Arbitrary<String> repeatable = Arbitraries.of(
                TIMER,
                mark("t"),
                mark("u"),
                "<x:display-name>X</x:display-name>",
                "<gi:owner>A</gi:owner>",
                "<gi:owner>B</gi:owner>",
                "<gi:on-network-disabled/>",
                "<x:list/>",
                "<x:a>" + TIMER + "</x:a>\n");
        Arbitrary<List<String>> once = Arbitraries.subsetOf(
                        NAME,
                        member(NAME + "<rl:display-name>A</rl:display-name>" + TIMER),
                        rule(right("MCPTT-emergency-call", "true")).replace("<cp:rule ", TIMED_RULE + "<cp:rule "))
                .map(List::copyOf);
        return once.flatMap(single -> repeatable
                        .list()
                        .uniqueElements()
                        .flatMap(more -> Arbitraries.shuffle(
                                Stream.concat(single.stream(), more.stream()).toList())))
                .map(parts -> group(String.join("", parts)));
    }

    @Property(seed = "16", tries = 300)
    void theViewNeedsNoFurtherChangeAndWritingItBackLosesNothing(@ForAll("groups") Group stored) {
        XmlDocument view = view(stored);
        XmlDocument edited = XmlDocument.parse(view.text().replace("</list-service>", "<x:new/></list-service>"));

        XmlDocument restored = restore(edited, stored);

        assertThat(new McopView(new Group(view)).xml()).isSameAs(view);
        assertThat(restore(view, stored)).isSameAs(stored.xml());
        GroupUsage.SCHEMA.validate(restored);
        assertThat(facts(restored))
                .containsAll(facts(stored.xml()))
                .containsAll(facts(edited))
                .doesNotHaveDuplicates();
        assertThat(restore(restored, stored).text()).isEqualTo(restored.text());
    }
}
