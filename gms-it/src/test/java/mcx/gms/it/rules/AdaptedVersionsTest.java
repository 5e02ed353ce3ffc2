package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** The entity tags of group documents that are adapted to MCOP, and writes that start from such a text. */
@WithSettings({"gms.limits.document-bytes=65536", "gms.regroup.per-constituent=2"})
class AdaptedVersionsTest extends QuickTest {
    private static final String TIMER = "<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>";

    private final GroupXml group = GroupXml.of(alice).with(TIMER);

    private void choose(String user, String profile) {
        Admin.first(server())
                .send("PUT", "users/" + user + "/profile", "{'compatibility':'" + profile + "'}")
                .expect(200);
    }

    private Message read(String reader) {
        return as(reader).get(group.byGroupId()).expect(200);
    }

    private Message readAgain(String reader, Message cached) {
        return as(reader).with("If-None-Match", cached.header("ETag")).get(group.byGroupId());
    }

    @Test
    void aCachedTextIsNeverConfirmedAfterASwitchAndSubscribersAreTold() {
        create(group);
        GroupXml plain = GroupXml.of(alice);
        String plainTag = create(plain);
        Message standard = read(alice);
        Call call = watching(alice, group.byGroupId(), plain.byGroupId());

        choose(alice, "mcop");
        Message adapted = readAgain(alice, standard).expect(200);
        readAgain(alice, adapted).expect(304);
        assertThat(call.next().changes()).containsExactly(standard.etag() + ">" + adapted.etag());
        assertThat(as(alice).get(plain.byGroupId()).etag()).isEqualTo(plainTag);

        choose(alice, "standard");
        assertThat(readAgain(alice, adapted).expect(200).body()).contains("PT5S");
        assertThat(call.next().changes()).containsExactly(adapted.etag() + ">" + standard.etag());
    }

    @Test
    void patchesLeadFromOneTagOfTheViewToTheNext() {
        create(group);
        choose(alice, "mcop");
        Call call = tcp().call(alice, PROXY);
        subscribe(call)
                .header("Event", "xcap-diff;diff-processing=xcap-patching")
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        String before = read(alice).etag();
        assertThat(call.next().body()).contains("new-etag=\"" + before + "\"");

        replace(group.named("Renamed"));

        Message notify = call.next();
        assertThat(notify.changes()).containsExactly(before + ">" + read(alice).etag());
        assertThat(notify.body()).contains("Renamed");
    }

    @Test
    void writingTheViewBackLosesNothing() {
        create(group.with("<gi:on-network-invite-members>1</gi:on-network-invite-members>")
                .with("<gi:on-network-maximum-duration>PT1H</gi:on-network-maximum-duration>"));
        for (int i = 0; i < 2; i++) {
            Gmop.form(as(owner), owner, Gmop.combining(GroupXml.of(), group.id(), groupOf(bob)))
                    .expect(200);
        }
        String stored = read(MCS_SERVER).body();
        choose(owner, "mcop");
        String view = read(owner).body();
        assertThat(Gmop.marksIn(read(owner))).hasSize(1);

        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, view).expect(200);
        assertThat(read(MCS_SERVER).body()).isEqualTo(stored);

        Message written = as(owner)
                .with("If-Match", read(owner).header("ETag"))
                .put(group.in(owner), Xcap.GROUP_TYPE, view.replace("Harbour", "River"))
                .expect(200);
        assertThat(written.etag()).isEqualTo(read(owner).etag());

        String service = group.in(owner) + "/~~/group/list-service";
        as(owner)
                .put(service, Xcap.ELEMENT, as(owner).get(service).body().replace("River", "Lake"))
                .expect(200);
        assertThat(read(MCS_SERVER).body()).contains("Lake", "PT5S", "PT1H");
        assertThat(Gmop.marksIn(read(MCS_SERVER))).hasSize(2);

        as(owner).delete(service + "/g:on-network-hang-timer" + GroupXml.GI).expect(200);
        assertThat(read(MCS_SERVER).body()).doesNotContain("PT5S");
    }

    @Test
    void theTagTellsWhichTextAWriterHadBeforeASwitch() {
        create(group);
        choose(owner, "mcop");
        Message adapted = read(owner);
        choose(owner, "standard");
        Xcap conditional = as(owner).with("If-Match", adapted.header("ETag"));
        String renamed = adapted.body().replace("Harbour", "River");

        conditional.put(group.in(owner), Xcap.GROUP_TYPE, renamed).expect(200);
        assertThat(read(owner).body()).contains("River", "PT5S");

        conditional.put(group.in(owner), Xcap.GROUP_TYPE, renamed).expect(412);
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, renamed).expect(200);
        assertThat(read(owner).body()).isEqualTo(renamed);
    }

    @Test
    void whatIsRestoredCountsTowardsTheLimit() {
        String filling = "x".repeat(40_000);
        create(group.with("<x:owner xmlns:x='urn:x'>" + filling + "</x:owner>"));
        choose(owner, "mcop");

        as(owner)
                .put(group.in(owner), group.with("<x:owner xmlns:x='urn:y'>" + filling + "</x:owner>"))
                .expect(413, "gms.limits.document-bytes");
    }

    @Test
    void theWritersIndentationIsNotRepeatedForAllThatIsRestored() {
        String repeated = "<x:a xmlns:x='urn:x'>"
                + "<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>".repeat(100) + "</x:a>";
        GroupXml large = group.with(repeated);
        create(large);
        choose(owner, "mcop");
        String indented = read(owner).body().replace("</x:a>", " ".repeat(1000) + "<x:b/></x:a>");

        as(owner).put(large.in(owner), Xcap.GROUP_TYPE, indented).expect(200);

        assertThat(read(MCS_SERVER).xml().texts("on-network-hang-timer")).hasSize(101);
    }
}
