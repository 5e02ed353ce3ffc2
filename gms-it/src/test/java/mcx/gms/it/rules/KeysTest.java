package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Test;

/** Who gets which group key, and when it is replaced. */
@WithSettings({"gms.kms.trial-period-seconds=" + KeysTest.PERIOD, "gms.keys.lifetime-seconds=" + 2 * KeysTest.PERIOD})
class KeysTest extends QuickTest {
    static final int PERIOD = 100_000;

    private static final String MULTICAST = "<gi:require-multicast-floor-control-signalling/>";

    private final GroupXml group = GroupXml.of(alice, bob);
    private final String keys = KeyRing.address(group);

    @Test
    void theDocumentDecidesWhichKeysThereAreAndAServerGetsNoGmk() {
        create(group.with(MULTICAST));
        Call member = subscribed(alice, keys);

        List<KeyRing.Key> both = keysOf(alice).next(member);

        assertThat(both).extracting(key -> key.id() >> 28).containsExactly(0L, 4L);
        for (String address : List.of(keys, KeyRing.address(group, "mgktp:GKTPs/mgktp:MKFC-GKTPs"))) {
            assertThat(keysOf(MCS_SERVER).next(subscribed(MCS_SERVER, address))).containsExactly(both.get(1));
        }
        replace(
                group.with(
                        MULTICAST
                                + "<gi:protect-media>false</gi:protect-media><gi:protect-floor-control-signalling>false</gi:protect-floor-control-signalling>"));
        assertThat(member.next().xml().elements("GKTPs")).singleElement().matches(element -> !element.hasChildNodes());
    }

    @Test
    void aRemovalRevokesTheKeyAndTheNewOneIsForMembersOnly() {
        create(group);
        Call hers = subscribed(alice, keys);
        Call his = subscribed(bob, keys);
        KeyRing.Key old = keysOf(alice).next(hers).get(0);
        keysOf(bob).next(his);

        replace(group.members(alice, stranger));

        List<KeyRing.Key> now = keysOf(alice).next(hers);
        assertThat(now).hasSize(2).endsWith(old.revocation());
        assertThat(now.get(0).secret()).isNotEqualTo(old.secret());
        Message last = his.next();
        assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(last.xml().elements("GKTP")).isEmpty();
        assertThat(keysOf(stranger).next(subscribed(stranger, keys))).containsExactly(now.get(0));
    }

    @Test
    void disablingAConstituentRekeysThePatchWithoutItsMembers() {
        GroupXml other = GroupXml.of(stranger);
        GroupXml patch = Gmop.combining(GroupXml.of(), group.id(), other.id());
        create(group);
        create(other);
        Gmop.form(as(owner), owner, patch).expect(200);
        Call hers = subscribed(alice, KeyRing.address(patch));
        Call theirs = subscribed(stranger, KeyRing.address(patch));
        KeyRing.Key old = keysOf(alice).next(hers).get(0);
        keysOf(stranger).next(theirs);

        replace(group.with("<gi:on-network-disabled/>"));

        List<KeyRing.Key> now = keysOf(stranger).next(theirs);
        assertThat(now).hasSize(2).endsWith(old.revocation());
        assertThat(hers.next().xml().elements("GKTP")).isEmpty();
        Call his = subscribed(bob, keys);
        assertThat(keysOf(bob).next(his)).extracting(KeyRing.Key::group).containsExactly(group.id());
        subscribe(call(bob))
                .token(token(bob))
                .resources(KeyRing.address(patch))
                .send()
                .expect(403);

        replace(group);

        assertThat(keysOf(bob).next(his)).contains(now.get(0));
    }

    @Test
    void aMemberWhoSubscribesDuringItsRemovalHasNoKeyThatStaysInForce() {
        keysOf(alice);
        for (int round = 0; round < 15; round++) {
            GroupXml raced = GroupXml.of(bob);
            create(raced);

            atOnce(
                    2,
                    i -> i == 0
                            ? subscribe(call(bob))
                                    .token(token(bob))
                                    .resources(KeyRing.address(raced))
                                    .send()
                            : replace(raced.emptied()));

            await().until(() -> server().metric("gms_key_orders_waiting") == 0);
            assertThat(server().sql(
                                    "select 1 from key_payload join group_key k on k.id = group_key where group_id = ? and not k.revoked",
                                    raced.id()))
                    .isEmpty();
        }
    }

    @Test
    void theOwnerRekeysOnDemandAndTwoRevocationsAreKept() {
        create(group);
        KeyRing ring = keysOf(alice);
        Call call = subscribed(alice, keys);
        List<KeyRing.Key> before = ring.next(call);
        as(alice).post(group.byGroupId(), Gmop.TYPE, Gmop.REKEY).expect(403, "may not rekey");

        for (int round = 0; round < 3; round++) {
            as(owner).post(group.byGroupId(), Gmop.TYPE, Gmop.REKEY).expect(200);

            List<KeyRing.Key> after = ring.next(call);
            assertThat(after.subList(1, after.size()))
                    .isEqualTo(before.stream()
                            .limit(2)
                            .map(KeyRing.Key::revocation)
                            .toList());
            before = after;
        }
    }

    /** A key lasts two key periods here. */
    @Test
    void aKeyIsSentAfreshInEachPeriodAndReplacedAtItsAge() {
        create(group);
        KeyRing ring = keysOf(alice);
        Call call = call(alice);
        subscribe(call)
                .header("Expires", 4 * PERIOD)
                .token(token(alice))
                .resources(keys)
                .send()
                .expect(200);
        List<KeyRing.Key> first = ring.next(call);
        awaitQuiet(call);

        skip(Duration.ofSeconds(PERIOD));
        assertThat(ring.next(call)).isEqualTo(first);
        awaitQuiet(call);

        skip(Duration.ofSeconds(PERIOD));
        assertThat(Stream.generate(() -> ring.next(call))
                        .limit(3)
                        .filter(sent -> sent.size() == 2)
                        .findFirst()
                        .orElseThrow())
                .endsWith(first.get(0).revocation());
    }
}
