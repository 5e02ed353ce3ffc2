package mcx.gms.it.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.PATCH;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.ServerUnderTest;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;

/** Fills an old server with one of everything, through its interfaces. */
final class OldData extends Scenario implements AutoCloseable {
    static final String OWNER = "sip:old-owner@example.com";
    static final String ALICE = "sip:old-alice@example.com";
    static final String BOB = "sip:old-bob@example.com";
    static final String CAROL = "sip:old-carol@example.com";
    static final String GUEST = "sip:old-guest@example.com";
    static final String PATCHER = "sip:old-patcher@example.com";
    static final String PARTNERS_GMS = "sip:old-gms@partner.example.net";
    static final String DATA_ID = "sip:old-data@example.com";

    static final GroupXml HARBOUR = group("harbour", ALICE, BOB).named("Hafen Süd & Łódź");
    static final GroupXml DRAFT = group("draft", ALICE).with("<gi:group-priority>5</gi:group-priority>");
    static final GroupXml NORTH = group("north", ALICE);
    static final GroupXml SOUTH = group("south", BOB);
    static final GroupXml PATCH = Gmop.combining(group("patch"), NORTH.id(), SOUTH.id());
    static final GroupXml DELETED = group("deleted", CAROL);
    static final GroupXml LENT = group("lent", CAROL);
    static final GroupXml OPERATORS = group("by-operator");
    static final GroupXml WITH_DATA_ID = group("with-data-id", CAROL);
    /** Its owner has only the right to regroup, and has listed itself. */
    static final GroupXml ABUSED = Gmop.combining(group("abused", PATCHER, CAROL), id("east"), id("west"));

    static final String PARTNERS_PATCH = "sip:patch@partner.example.net";
    static final String RESOURCE_LIST = "resource-lists/users/" + OWNER + "/index";

    private static final Duration LONG = Duration.ofDays(20);

    private final Installation server;
    private final Xcap admin;
    private final SipAgent agent;
    private final Radio radio;
    private final Map<String, Recording.Version> documents = new TreeMap<>();
    private final Map<String, JsonNode> answers = new TreeMap<>();
    private final Map<String, Recording.Dialog> dialogs = new TreeMap<>();
    private final Map<String, KeyRing.Key> keys = new TreeMap<>();
    private final List<Call> calls = new ArrayList<>();
    private final int port = Ports.next();

    OldData(Installation server) {
        this.server = server;
        this.admin = Admin.first(server).http();
        this.agent = SipAgent.udp(server, "127.0.0.1", port);
        this.radio = new Radio(agent, ALICE, token(ALICE));
    }

    /** Bob's key for XML protection. */
    static Csk clientKey() {
        return new Csk(
                BOB,
                HexFormat.of().parseHex("000102030405060708090a0b0c0d0e0f"),
                HexFormat.of().parseHex("2a010203"));
    }

    Recording fill() {
        writeDocuments();
        operate();
        logOnAndAffiliate();
        subscribeAndTakeKeys();
        awaitRest();
        record();
        writeWhatHasBeenMendedSince();
        awaitRest();
        return new Recording(
                Instant.now().toString(),
                port,
                documents,
                answers,
                dialogs,
                keys,
                radio.publicIdentity(),
                radio.client());
    }

    private void writeDocuments() {
        Xcap owning = as(OWNER);
        Stream.of(HARBOUR.members(ALICE).named("Harbour"), NORTH, SOUTH, DELETED, LENT)
                .forEach(group -> owning.put(group.in(OWNER), group).expect(201));
        owning.put(
                        HARBOUR.byGroupId(),
                        Xcap.GROUP_TYPE,
                        HARBOUR.members(ALICE).toString().replace("& ", "&amp; "))
                .expect(200);
        owning.put(HARBOUR.entryOf(BOB), Xcap.ELEMENT, "<entry uri='" + BOB + "'/>")
                .expect(201);
        String draft = DRAFT.toString()
                .replace("</list>", "</list><!-- as written --><invite-members>true</invite-members>")
                .replace("</entry>", "<gi:required/><gi:user-priority>3</gi:user-priority></entry>");
        owning.put(DRAFT.in(OWNER), Xcap.GROUP_TYPE, draft).expect(201);
        owning.put(RESOURCE_LIST, Request.LIST_TYPE, Request.listXml(ALICE, BOB))
                .expect(201);
        owning.delete(DELETED.byGroupId()).expect(200);
        Gmop.form(owning, OWNER, PATCH).expect(200);
        String mark = Gmop.mark(PARTNERS_PATCH, PARTNERS_GMS, LENT.id(), "sip:theirs@partner.example.net");
        as(PARTNERS_GMS)
                .post(
                        Gmop.markAddress(LENT, PARTNERS_PATCH),
                        Gmop.TYPE,
                        Gmop.request("group-regroup-notification", mark))
                .expect(200);
        as(CAROL).get(HARBOUR.byGroupId()).expect(403);
    }

    private void operate() {
        administer("POST", "groups", "{'group':'" + OPERATORS.id() + "','name':'Control','priority':200}")
                .expect(201);
        administer("PUT", "groups/" + OPERATORS.id() + "/members/" + CAROL, "{'name':'Engine 1','required':true}");
        administer("PUT", "users/" + PATCHER + "/profile", "{'regroup':true,'seeAffiliations':true}");
        administer(
                "PUT",
                "users/" + CAROL + "/profile",
                "{'callsBarred':true,'maxAffiliations':3,'implicitGroups':['" + OPERATORS.id() + "']}");
    }

    private void logOnAndAffiliate() {
        radio.logOn().publish(HARBOUR.id(), PATCH.id()).send().expect(200);
        Radio registered = new Radio(agent, CAROL, token(CAROL));
        registered
                .thirdPartyRegister(agent, LONG.toSeconds(), registered.credentials())
                .send()
                .expect(200);
        registered.logOn();
    }

    private void subscribeAndTakeKeys() {
        Call status = radio.call();
        remember("status", radio.subscribe(status, ALICE), status).next();
        watch("document", ALICE, DRAFT.byGroupId()).next();
        Call secret = agent.call(BOB, PROXY);
        remember(
                        "protected",
                        subscription(secret, BOB, SOUTH.byGroupId())
                                .part(Csk.UPLOAD_TYPE, clientKey().upload(keysOf(BOB), PROXY))
                                .protectedBy(clientKey()),
                        secret)
                .next();
        KeyRing ring = keysOf(ALICE);
        Call harbour = watch("keys", ALICE, KeyRing.address(HARBOUR));
        ring.next(harbour);
        as(OWNER).post(HARBOUR.byGroupId(), Gmop.TYPE, Gmop.REKEY).expect(200);
        keys.put(HARBOUR.id(), ring.next(harbour).get(0));
        keys.put(
                PATCH.id(),
                ring.next(watch("patch keys", ALICE, KeyRing.address(PATCH))).get(0));
    }

    private void record() {
        Stream.concat(
                        Stream.of(HARBOUR, DRAFT, NORTH, SOUTH, PATCH, LENT).map(group -> group.in(OWNER)),
                        Stream.of(RESOURCE_LIST))
                .forEach(address -> {
                    Message got = as(OWNER).get(address).expect(200);
                    documents.put(address, new Recording.Version(got.etag(), got.body()));
                });
        Stream.of(
                        Stream.of("groups", "patches", "users", "affiliations", "subscriptions", "audit?limit=200"),
                        Stream.of(HARBOUR, DRAFT, OPERATORS)
                                .flatMap(group ->
                                        Stream.of("/members", "/versions").map(part -> "groups/" + group.id() + part)),
                        Stream.of("groups/" + HARBOUR.id() + "/versions/1/compare/3", "users/" + CAROL + "/refusals"),
                        Stream.of(ALICE, CAROL, PATCHER).map(user -> "users/" + user))
                .flatMap(paths -> paths)
                .forEach(path -> answers.put(path, admin.get(path).expect(200).json()));
    }

    /** Today's server tells of these differently, so they come after the record. */
    private void writeWhatHasBeenMendedSince() {
        String withDataId =
                WITH_DATA_ID.toString().replace("</entry>", "<gi:mcdata-mcdata-id uri='" + DATA_ID + "'/></entry>");
        as(OWNER).put(WITH_DATA_ID.in(OWNER), Xcap.GROUP_TYPE, withDataId).expect(201);
        Stream.of(group("east", CAROL), group("west"))
                .forEach(group -> as(OWNER).put(group.in(OWNER), group).expect(201));
        Gmop.form(as(PATCHER), PATCHER, ABUSED).expect(200);
        administer("PUT", "groups/" + ABUSED.id() + "/members/" + GUEST, "{}");
        keys.put(
                ABUSED.id(),
                keysOf(PATCHER)
                        .next(watch("abused", PATCHER, KeyRing.address(ABUSED)))
                        .get(0));
    }

    /** Not by {@link Admin}, which holds each answer to today's description of the API. */
    private Message administer(String method, String path, String json) {
        Message answer = admin.with("Content-Type", "application/json")
                .send(method, path, json.replace('\'', '"').getBytes(UTF_8));
        assertThat(answer.status()).as("%s", answer).isBetween(200, 299);
        return answer;
    }

    private Call watch(String name, String user, String address) {
        Call call = agent.call(user, PROXY);
        return remember(name, subscription(call, user, address), call);
    }

    private Request subscription(Call call, String user, String address) {
        return subscribe(call)
                .header("Expires", LONG.toSeconds())
                .token(token(user))
                .resources(address);
    }

    private Call remember(String name, Request subscribe, Call call) {
        Message accepted = subscribe.send().expect(200);
        dialogs.put(name, new Recording.Dialog(call.id(), accepted.header("From"), accepted.header("To"), 0));
        calls.add(call);
        return call;
    }

    /** The old schema never changes, so it may be asked directly. */
    private void awaitRest() {
        await().until(() -> server.sql("select 1 from payload_order").isEmpty());
        calls.forEach(this::awaitQuiet);
        dialogs.replaceAll((name, dialog) -> new Recording.Dialog(
                dialog.callId(),
                dialog.from(),
                dialog.to(),
                Long.parseLong(
                        server.sql("select local_sequence from subscription where call_id = ?", dialog.callId()))));
    }

    @Override
    protected ServerUnderTest server() {
        return server;
    }

    @Override
    public void close() {
        agent.close();
    }

    private static GroupXml group(String name, String... members) {
        return GroupXml.of(members).id(id(name)).named(name);
    }

    private static String id(String name) {
        return "sip:" + name + "@example.com";
    }
}
