package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dnault.xmlpatch.Patcher;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What xcap-diff tells beyond entity tags: patches, nodes and collections. */
class XcapDiffTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice, bob);
    private String etag;

    @BeforeEach
    void createGroup() {
        etag = create(group);
    }

    private Call patched(String user, String mode) {
        Call call = tcp().call(user, PROXY);
        subscribe(call)
                .header("Event", "xcap-diff;diff-processing=" + mode)
                .token(token(user))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        call.next();
        return call;
    }

    private String add(String member) {
        return as(owner)
                .put(group.entryOf(member), Xcap.ELEMENT, GroupXml.entry(member))
                .expect(201)
                .etag();
    }

    private String view(String reader) {
        return as(reader).get(group.byGroupId()).expect(200).body();
    }

    /** Applies each patch of the NOTIFY with another project's applier, and compares the result with a fresh GET. */
    private void assertPatchesLeadToTheCurrentView(String reader, String oldView, Message notify) throws IOException {
        byte[] document = oldView.getBytes(UTF_8);
        for (MatchResult patch : Pattern.compile("(?s)<document [^>]*[^/]>(.*?)</document>")
                .matcher(notify.body())
                .results()
                .toList()) {
            ByteArrayOutputStream result = new ByteArrayOutputStream();
            String operations = "<diff>" + patch.group(1).replace("<body-not-changed/>", "") + "</diff>";
            Patcher.patch(
                    new ByteArrayInputStream(document), new ByteArrayInputStream(operations.getBytes(UTF_8)), result);
            document = result.toByteArray();
        }
        assertThat(new Xml(new String(document, UTF_8)).dom().isEqualNode(new Xml(view(reader)).dom()))
                .as("%s", notify)
                .isTrue();
    }

    @Test
    void oneMoreMemberOfFiveThousandCostsASmallNotify() throws IOException {
        String before = replace(group.members(IntStream.range(0, 5000)
                .mapToObj(i -> "sip:radio" + i + "@example.com")
                .toArray(String[]::new)));
        String oldView = view(owner);
        Call call = patched(owner, "xcap-patching");

        String after = add(stranger);

        Message notify = call.next();
        assertThat(notify.changes()).containsExactly(before + ">" + after);
        assertThat(notify.bytes()).hasSizeLessThan(700);
        assertPatchesLeadToTheCurrentView(owner, oldView, notify);
    }

    @Test
    void aMembersPatchesAreThoseOfTheOwnView() throws IOException {
        String oldView = view(alice);
        Call call = patched(alice, "xcap-patching");

        add(stranger);
        Message hidden = call.next();
        assertThat(hidden.body()).contains("<body-not-changed/>").doesNotContain(stranger, bob);

        replace(group.members(stranger, alice).named("Renamed"));
        Message renamed = call.next();
        assertThat(renamed.body()).contains("Renamed").doesNotContain(stranger, bob);
        assertPatchesLeadToTheCurrentView(alice, oldView, renamed);
    }

    @ParameterizedTest
    @CsvSource({"xcap-patching, 3", "aggregate, 1"})
    void aBurstIsMergedWithAnUnbrokenChain(String mode, int documents) throws IOException {
        Call call = patched(owner, mode).answering(Call.SILENCE);
        String known = add(stranger);
        call.next();
        String oldView = view(owner);
        add(newUser("second"));
        as(owner).delete(group.entryOf(alice)).expect(200);
        String last = add(newUser("third"));

        call.release();

        Message merged = call.next();
        assertThat(merged.changes()).hasSize(documents);
        for (String change : merged.changes()) {
            assertThat(change).startsWith(known + ">");
            known = change.split(">")[1];
        }
        assertThat(known).isEqualTo(last);
        assertPatchesLeadToTheCurrentView(owner, oldView, merged);
    }

    @Test
    void aChangeThatIsSmallerFetchedThanPatchedHasNoPatch() {
        Call call = patched(owner, "aggregate");

        String tiny = "<group xmlns='urn:oma:xml:poc:list-service'><list-service uri='" + group.id() + "'/></group>";
        String next = as(owner)
                .put(group.byGroupId(), Xcap.GROUP_TYPE, tiny)
                .expect(200)
                .etag();

        Message notify = call.next();
        assertThat(notify.changes()).containsExactly(etag + ">" + next);
        assertThat(notify.xml().elements("document").get(0).hasChildNodes()).isFalse();
    }

    @Test
    void elementsAndAttributesAreReportedWhenTheyChange() {
        String name = group.byGroupId() + "/~~/group/list-service/display-name";
        String language = name + "/@xml:lang";
        Call call = call(alice);
        subscribe(call)
                .token(token(alice))
                .resources(name, language, group.entryOf(bob))
                .send()
                .expect(200);

        Xml first = call.next().xml();
        assertThat(first.values("element", "sel"))
                .as("neither the missing attribute nor the hidden entry")
                .containsExactly(name);
        assertThat(first.elements("attribute")).isEmpty();
        assertThat(first.elements("display-name").get(0).getNamespaceURI()).isEqualTo("urn:oma:xml:poc:list-service");

        add(stranger);
        as(owner).put(language, Xcap.ATTRIBUTE, "'nl'").expect(201);
        assertThat(call.next().xml().texts("attribute")).containsExactly("nl");

        as(owner).delete(name).expect(200);
        Xml gone = call.next().xml();
        assertThat(gone.values("element", "exists")).containsExactly("false");
        assertThat(gone.values("attribute", "exists")).containsExactly("false");
    }

    @Test
    void aCollectionHasTheDocumentsThatTheSubscriberMayRead() {
        Call mine = call(alice);
        subscribe(mine)
                .token(token(alice))
                .resources("org.openmobilealliance.groups/global/byGroupID/")
                .send()
                .expect(200);
        assertThat(mine.next().xml().values("document", "sel")).containsExactly(group.byGroupId());
        String home = "org.openmobilealliance.groups/users/" + owner + "/";
        Call tree = watching(MCS_SERVER, home);
        subscribe(call(alice)).token(token(alice)).resources(home).send().expect(403);

        GroupXml other = GroupXml.of(bob);
        create(other);
        assertThat(tree.next().xml().values("document", "sel")).containsExactly(other.in(owner));
        String joined = replace(other.members(bob, alice));
        assertThat(mine.next().changes()).containsExactly(">" + joined);
        replace(group.members(bob));
        assertThat(mine.next().changes()).containsExactly(etag + ">");
    }

    @Test
    void aDocumentThatTwoEntriesLeadToIsReportedOnce() {
        Call call = watching(owner, group.in(owner), "org.openmobilealliance.groups/users/" + owner + "/");

        String next = add(stranger);

        assertThat(call.next().changes()).containsExactly(etag + ">" + next);
    }

    @Test
    void aDocumentThatTheSubscriberMayCreateCanBeAwaited() {
        GroupXml coming = GroupXml.of();
        Call call = call(owner);
        subscribe(call).token(token(owner)).resources(coming.in(owner)).send().expect(200);
        assertThat(call.next().changes()).isEmpty();

        String created = create(coming);

        assertThat(call.next().changes()).containsExactly(">" + created);
        subscribe(call(alice))
                .token(token(alice))
                .resources(GroupXml.of().in(owner))
                .send()
                .expect(403);
    }

    @Test
    void aSubscriberThatHasTheStateIsSparedIt() {
        Call call = call(alice);
        subscribe(call).token(token(alice)).resources(group.byGroupId()).send().expect(200);
        Message first = call.next();
        String state = first.header("SIP-ETag");
        awaitQuiet(call);

        assertThat(subscribe(call)
                        .header("Suppress-If-Match", state)
                        .send()
                        .expect(204)
                        .header("Expires"))
                .isEqualTo("600");
        Call resumed = call(alice);
        subscribe(resumed)
                .header("Suppress-If-Match", state)
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        Message confirmation = resumed.next();
        assertThat(confirmation.bytes()).isEmpty();
        assertThat(confirmation.header("SIP-ETag")).isEqualTo(state);

        String next = add(stranger);
        assertThat(resumed.next().changes()).containsExactly(etag + ">" + next);
        Message second = call.next();
        assertThat(second.sequence()).isEqualTo(first.sequence() + 1);
        assertThat(second.header("SIP-ETag")).isNotEqualTo(state);
        subscribe(call).header("Suppress-If-Match", state).send().expect(200);
        assertThat(call.next().changes()).containsExactly(">" + next);

        awaitQuiet(call);
        subscribe(call)
                .header("Suppress-If-Match", second.header("SIP-ETag"))
                .header("Expires", 0)
                .send()
                .expect(204);
        awaitRemoval(call);
        assertThat(call.waiting()).isEmpty();
    }

    @Test
    void aStarKeepsASubscriptionQuietUntilItsNextRefresh() {
        Call call = watching(alice, group.byGroupId());
        awaitQuiet(call);
        subscribe(call).header("Suppress-If-Match", "*").send().expect(204);

        String next = add(stranger);
        awaitQuiet(call);
        subscribe(call).send().expect(200);

        assertThat(call.next().changes()).containsExactly(">" + next);
    }
}
