package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickPartnerTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.KeyRing;
import org.junit.jupiter.api.Test;

/** The key of a temporary group when a user of either agency loses the right to it. The police's server has the group. */
class PartnerRekeyTest extends QuickPartnerTest {
    @Test
    void aSuspensionAtTheConstituentsServerHasThePartnerRekey() {
        String colleague = company.newUser();
        company.replace(security.members(guard, colleague));
        police.form(fair).expect(200);
        Call call = watch(company, colleague, KeyRing.address(security));
        KeyRing ring = company.keysOf(colleague);
        KeyRing.Key old = keyOfFair(ring, call, key -> !key.revoked());
        Admin admin = Admin.first(company.server());

        admin.send("POST", "users/" + guard + "/suspend").expect(200);

        keyOfFair(ring, call, key -> !key.revoked() && !key.equals(old));
        eventually(() -> assertThat(Admin.rows(
                        admin.get("users/" + guard + "/suspension").at("/groups/items"), "group", "members", "lacking"))
                .containsExactlyInAnyOrder(fair.id() + " 1 0", security.id() + " 1 0"));
    }

    @Test
    void disablingAConstituentHasThePartnerRekey() {
        police.form(fair).expect(200);
        KeyRing guards = company.keysOf(guard);
        Call his = watch(company, guard, KeyRing.address(security));
        KeyRing.Key old = keyOfFair(guards, his, key -> !key.revoked());
        Call theirs = watch(police, officer, KeyRing.address(patrol));
        KeyRing officers = police.keysOf(officer);
        keyOfFair(officers, theirs, old::equals);

        company.replace(security.with("<gi:on-network-disabled/>"));

        keyOfFair(officers, theirs, old.revocation()::equals);
        assertThat(guards.next(watch(company, guard, KeyRing.address(security))))
                .extracting(KeyRing.Key::group)
                .containsOnly(security.id());
    }

    private KeyRing.Key keyOfFair(KeyRing ring, Call call, Predicate<KeyRing.Key> wanted) {
        return Stream.generate(() -> ring.next(call))
                .limit(5)
                .flatMap(List::stream)
                .filter(key -> key.group().equals(fair.id()))
                .filter(wanted)
                .findFirst()
                .orElseThrow();
    }
}
