package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Group keys, as a client that shares no code with the server opens them. */
class KeysIT extends WireTest {
    private static final String MULTICAST = "<gi:require-multicast-floor-control-signalling/>";

    private final GroupXml group = GroupXml.of(alice, bob);
    private final String keys = KeyRing.address(group);

    @Test
    void membersRecoverTheSameKeyAndNobodyElseGetsIt() {
        create(group);

        List<KeyRing.Key> hers = keysOf(alice).next(subscribed(alice, keys));

        assertThat(hers)
                .singleElement()
                .satisfies(key -> assertThat(List.of(key.group(), key.revoked(), key.id() >> 28))
                        .containsExactly(group.id(), false, 0L));
        assertThat(keysOf(bob).next(subscribed(bob, keys.replace("sip:", "sip%3A"))))
                .isEqualTo(hers);
        assertThat(subscribed(alice, keys).next().xml().texts("GKTP"))
                .hasSize(1)
                .isEqualTo(subscribed(alice, keys).next().xml().texts("GKTP"));
        for (String other : List.of(owner, stranger, ADMINISTRATOR)) {
            subscribe(call(other)).token(token(other)).resources(keys).send().expect(403, "may not subscribe");
        }
        for (String method : List.of("GET", "PUT", "POST", "DELETE")) {
            as(alice).send(method, keys, new byte[0]).expect(403, "SIP subscription");
        }
        String secret = hers.get(0).secret();
        assertThat(SERVER.sql("select string_agg(k::text, '') from group_key k") + SERVER.log())
                .contains(group.id())
                .doesNotContainIgnoringCase(secret);
    }

    @Test
    void theKmsGivesATokensHolderThoseKeysOnly() {
        Message own = as(alice)
                .send("POST", KeyRing.KMS_PATH + "keyprov/" + alice.replace("@", "%40"), new byte[0])
                .expect(200);

        assertThat(own.xml().texts("UserUri")).containsOnly(alice);
        as(alice).send("POST", KeyRing.KMS_PATH + "keyprov/" + bob, new byte[0]).expect(403, "only the own");
        new Xcap(SERVER).send("POST", KeyRing.KMS_PATH + "keyprov", new byte[0]).expect(403, "no access token");
        new Xcap(SERVER)
                .bearer(ISSUER.token(alice, claims -> claims.claim("scope", "3gpp:mc:ptt_service")))
                .send("POST", KeyRing.KMS_PATH + "keyprov", new byte[0])
                .expect(403, "key_management");
    }

    /** The request of Streamwide's library for a period whose keys it lacks. */
    @Test
    void theKmsGivesTheKeySetOfATimeOverHttps() {
        long now = SERVER.clock().instant().getEpochSecond() + 2_208_988_800L;
        String request = KeyRing.KMS_PATH + "keyprov/%s/%016x".formatted(alice, now << 32);

        Xml response = new Xcap(
                        Certificates.context(SERVER, Optional.empty()).getSocketFactory(),
                        SERVER.httpsPort(),
                        "/",
                        List.of())
                .bearer(token(alice))
                .with("Content-Type", "application/xml")
                .send("POST", request, new byte[0])
                .expect(200)
                .xml();

        assertThat(response.texts("KeyPeriodNo")).containsExactly(String.valueOf(now / 2_592_000));
        assertThat(response.texts("ClientReqUrl").get(0)).startsWith("https://").endsWith("/" + request);
    }

    /** Table 5.3.22.3-1 of TS 36.579-1, and then the tear-down. */
    @Test
    void aTemporaryGroupsKeyComesThroughEachConstituentAndIsWithdrawn() {
        GroupXml other = GroupXml.of(stranger, bob);
        create(group);
        create(other);
        GroupXml temporary = Gmop.combining(GroupXml.of(), group.id(), other.id())
                .with(
                        "<gi:protect-media>true</gi:protect-media><gi:protect-floor-control-signalling>true</gi:protect-floor-control-signalling>");
        KeyRing ring = keysOf(alice);
        Call call = subscribed(alice, group.byGroupId(), keys);
        Xml first = Stream.generate(call::next)
                .map(Message::xml)
                .filter(xml -> !xml.elements("GKTP").isEmpty())
                .findFirst()
                .orElseThrow();

        Gmop.form(as(owner), owner, temporary).expect(200);

        Xml step1 = call.next().xml();
        Message step4 = as(alice).get(group.byGroupId());
        Xml step5 = call.next().xml();
        assertThat(step1.values("document", "new-etag")).containsExactly(step4.etag());
        assertThat(step1.elements("element")).isEmpty();
        assertThat(Gmop.marksIn(step4)).containsExactly(temporary.id());
        assertThat(List.of(step4.xml().texts("protect-media"), step4.xml().texts("protect-floor-control-signalling")))
                .containsOnly(List.of("true"));
        assertThat(step5.values("element", "sel")).containsExactly(keys);
        assertThat(step5.values("on-network-regrouped-GKTPs", "temporary-MCPTT-group-ID"))
                .containsExactly(temporary.id());
        assertThat(step5.values("GKTP", "id"))
                .startsWith(first.values("GKTP", "id").get(0));
        assertThat(step5.texts("GKTP"))
                .hasSize(2)
                .startsWith(first.texts("GKTP").get(0));
        KeyRing.Key shared = ring.in(step5).get(1);
        assertThat(shared.group()).isEqualTo(temporary.id());
        assertThat(keysOf(stranger).next(subscribed(stranger, KeyRing.address(other))))
                .endsWith(shared);

        replace(other.members(bob));
        assertThat(ring.next(call)).hasSize(3).endsWith(shared.revocation());

        as(owner).delete(temporary.in(owner)).expect(200);
        assertThat(call.next().xml().texts("GKTP")).isEqualTo(first.texts("GKTP"));
    }

    @Test
    @Tag("interop")
    void theSchemasAndTsharkAcceptWhatIsSent(@TempDir Path directory) throws IOException {
        create(group.with(MULTICAST));
        keysOf(alice).next(subscribed(alice, keys));
        Message notify = subscribed(alice, keys).next();
        PublishedSchemasIT.assertValid(notify);
        Stream.of("init", "keyprov", "keyprov/" + alice, "certcache")
                .forEach(request -> PublishedSchemasIT.assertValid(
                        as(alice).send("POST", KeyRing.KMS_PATH + request, new byte[0])));
        Path dump = Files.write(
                directory.resolve("dump"),
                notify.xml().texts("GKTP").stream()
                        .map(hex -> "000000" + hex.replaceAll("..", " $0"))
                        .toList());
        String capture = directory.resolve("capture").toString();
        Installation.execute("text2pcap", "-u", "2269,2269", dump.toString(), capture);

        String dissected =
                Installation.execute("tshark", "-r", capture, "-O", "mikey").output();

        assertThat(dissected.lines().filter(line -> line.contains("Signature len: 129")))
                .as(dissected)
                .hasSize(2);
        // tshark reads a binary UID as a string, and warns if it holds a zero byte.
        String zeroInUid =
                "(ID len: 32\n +ID: [^\n]*\n) +\\[Expert Info \\(Warning/Undecoded\\): Trailing stray characters]";
        assertThat(dissected.replaceAll(zeroInUid, "$1"))
                .contains("SAKKE data length: 273")
                .doesNotContain("Malformed", "Expert Info");
    }
}
