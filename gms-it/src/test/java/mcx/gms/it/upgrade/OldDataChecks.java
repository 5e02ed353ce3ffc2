package mcx.gms.it.upgrade;

import static mcx.gms.it.upgrade.OldData.ABUSED;
import static mcx.gms.it.upgrade.OldData.ALICE;
import static mcx.gms.it.upgrade.OldData.BOB;
import static mcx.gms.it.upgrade.OldData.CAROL;
import static mcx.gms.it.upgrade.OldData.DELETED;
import static mcx.gms.it.upgrade.OldData.DRAFT;
import static mcx.gms.it.upgrade.OldData.HARBOUR;
import static mcx.gms.it.upgrade.OldData.NORTH;
import static mcx.gms.it.upgrade.OldData.OWNER;
import static mcx.gms.it.upgrade.OldData.PATCH;
import static mcx.gms.it.upgrade.OldData.PATCHER;
import static mcx.gms.it.upgrade.OldData.SOUTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Today's server has all that {@link OldData} gave to commit ee19b4a, and goes on with it. The checks use only the product's
 * interfaces, so a new migration needs no change here. Those that only read come first.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
public abstract class OldDataChecks extends Scenario {
    /** Both the old server and today's have it. */
    protected static final String SETTING = "gms.auth.group-servers=" + OldData.PARTNERS_GMS;

    private Recording recording;
    private SipAgent agent;

    /** Takes up the dialogs. Call it before the server starts, which may send in them at once. */
    protected void resume(Recording recorded, SipAgent atItsPort) {
        recording = recorded;
        agent = atItsPort;
        recording.dialogs().keySet().forEach(this::dialog);
    }

    @Test
    @Order(1)
    void eachDocumentHasTheSameBytesAndEntityTag() {
        assertThat(recording.documents()).hasSize(7).allSatisfy((address, version) -> {
            Message got = as(OWNER).get(address).expect(200);
            assertThat(new Recording.Version(got.etag(), got.body())).isEqualTo(version);
        });
    }

    @Test
    @Order(2)
    void operatorsSeeAllThatTheySaw() {
        assertThat(recording.answers()).hasSizeGreaterThan(15).allSatisfy((path, old) -> {
            JsonNode now = Admin.first(server()).get(path);
            assertThat(covers(now, old))
                    .as("%s was%n%s%nand is%n%s", path, old, now)
                    .isTrue();
        });
    }

    @Test
    void aSubscriptionGoesOnInItsDialog() {
        Call call = dialog("document");
        String old = recording.documents().get(DRAFT.in(OWNER)).etag();

        String etag = as(OWNER)
                .put(DRAFT.byGroupId(), DRAFT.named("Changed"))
                .expect(200)
                .etag();

        Message notify = call.next();
        assertThat(notify.changes()).containsExactly(old + ">" + etag);
        assertThat(notify.sequence())
                .isGreaterThan(recording.dialogs().get("document").notified());
        assertThat(notify.header("From"))
                .isEqualTo(recording.dialogs().get("document").to());
        refresh("document").expect(200);
        assertThat(call.next().changes()).containsExactly(">" + etag);
    }

    @Test
    void aClientsKeyStillProtectsItsDialog() {
        refresh("protected").expect(200);

        assertThat(OldData.clientKey().open(dialog("protected").next()).get(0).values("document", "sel"))
                .containsExactly(SOUTH.byGroupId());
    }

    @Test
    void theKeyIsTheSameUntilAMemberIsRemoved() {
        KeyRing.Key old = recording.keys().get(HARBOUR.id());
        KeyRing ring = keysOf(ALICE);

        refresh("keys").expect(200);
        assertThat(ring.next(dialog("keys")))
                .as("the stored payloads")
                .hasSize(2)
                .startsWith(old);
        assertThat(keysOf(BOB).next(subscribed(BOB, KeyRing.address(HARBOUR))))
                .as("a new one")
                .startsWith(old);

        as(OWNER).delete(HARBOUR.entryOf(BOB)).expect(200);
        assertThat(ring.next(dialog("keys"))).contains(old.revocation()).doesNotContain(old);
    }

    @Test
    void aClientIsStillLoggedOnAndAffiliated() {
        agent.call(recording.publicIdentity(), Radio.FUNCTION)
                .request("PUBLISH")
                .header("P-Asserted-Identity", "<" + recording.publicIdentity() + ">")
                .header("P-Asserted-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt")
                .header("Event", "presence")
                .header("Expires", Radio.ENDLESS)
                .part(
                        Radio.PIDF_TYPE,
                        Radio.pidf(ALICE, recording.client(), "group", "after", HARBOUR.id(), NORTH.id()))
                .info("mcptt-request-uri", ALICE)
                .send()
                .expect(200);

        Xml status = Stream.generate(dialog("status")::next)
                .limit(4)
                .filter(notify -> notify.body().contains(NORTH.id()))
                .findFirst()
                .orElseThrow()
                .xml();
        assertThat(status.values("affiliation", "status")
                        .get(status.values("affiliation", "group").indexOf(HARBOUR.id())))
                .isEqualTo("affiliated");
    }

    /** Last, since it ends an affiliation of the client. */
    @Test
    @Order(Integer.MAX_VALUE)
    void thePatchHasItsKeyAndCanBeTornDown() {
        assertThat(keysOf(BOB).next(subscribed(BOB, KeyRing.address(PATCH))))
                .containsExactly(recording.keys().get(PATCH.id()));

        as(OWNER).delete(PATCH.byGroupId()).expect(200);

        assertThat(as(OWNER).get(NORTH.byGroupId()).body()).isEqualTo(NORTH.toString());
    }

    @Test
    void aPartnerRemovesItsMark() {
        as(OldData.PARTNERS_GMS)
                .delete(Gmop.markAddress(OldData.LENT, OldData.PARTNERS_PATCH))
                .expect(200);

        assertThat(as(OWNER).get(OldData.LENT.byGroupId()).body()).isEqualTo(OldData.LENT.toString());
    }

    @Test
    void aDeletedGroupComesBack() {
        Admin.first(server())
                .send("POST", "groups/" + DELETED.id() + "/undelete")
                .expect(200);

        assertThat(as(OWNER).get(DELETED.in(OWNER)).expect(200).body()).isEqualTo(DELETED.toString());
    }

    @Test
    void anEarlierVersionIsRestored() {
        String path = "groups/" + OldData.OPERATORS.id();

        Admin.first(server()).send("POST", path + "/versions/1/restore").expect(200);

        assertThat(Admin.first(server()).list(path + "/members", "user")).isEmpty();
        assertThat(Admin.first(server()).list(path + "/versions", "version")).containsExactly("3", "2", "1");
    }

    @Test
    void anIdOfAnotherServiceIsListedNow() {
        assertThat(Admin.first(server()).list("groups/" + OldData.WITH_DATA_ID.id() + "/members", "user"))
                .containsExactly(CAROL, OldData.DATA_ID);
    }

    @Test
    void whoHadListedItselfInAPatchLosesItsKey() {
        await().untilAsserted(() -> assertThat(
                        as(PATCHER).get(ABUSED.byGroupId()).xml().values("entry", "uri"))
                .containsExactly(CAROL, OldData.GUEST));

        assertThat(dialog("abused").next().header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(keysOf(CAROL)
                        .next(subscribed(CAROL, KeyRing.address(ABUSED)))
                        .get(0)
                        .secret())
                .isNotEqualTo(recording.keys().get(ABUSED.id()).secret());
    }

    private Call dialog(String name) {
        return agent.call(recording.dialogs().get(name).callId(), "", PROXY);
    }

    private Message refresh(String name) {
        Recording.Dialog old = recording.dialogs().get(name);
        return subscribe(dialog(name))
                .header("From", old.from())
                .header("To", old.to())
                .header("CSeq", "100 SUBSCRIBE")
                .send();
    }

    /** A later release may add members to an object and items to a list. */
    private static boolean covers(JsonNode now, JsonNode old) {
        if (old.isObject()) {
            return old.properties().stream().allMatch(member -> covers(now.path(member.getKey()), member.getValue()));
        }
        return old.isArray()
                ? now.isArray() && items(old).allMatch(item -> items(now).anyMatch(other -> covers(other, item)))
                : now.equals(old);
    }

    private static Stream<JsonNode> items(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }
}
