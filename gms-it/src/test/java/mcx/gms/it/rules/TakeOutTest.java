package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import mcx.gms.audit.Actor;
import mcx.gms.identity.GroupId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.regroup.TakeOut;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A constituent leaves a temporary group of this server. */
class TakeOutTest extends QuickTest {
    private final GroupXml north = GroupXml.of(alice);
    private final GroupXml south = GroupXml.of(bob);
    private final GroupXml east = GroupXml.of();
    private final GroupXml patch = Gmop.combining(GroupXml.of(), north.id(), south.id(), east.id());
    private String patcher;

    @BeforeEach
    void form() {
        List.of(north, south, east).forEach(this::create);
        patcher = dispatcher().user();
        Gmop.form(as(patcher), patcher, patch).expect(200);
    }

    @Test
    void theOwnerTakesAGroupOutAndItsMembersLoseThePatchAndItsNextKey() {
        Call hers = subscribed(alice, KeyRing.address(patch));
        Call his = subscribed(bob, KeyRing.address(patch));
        KeyRing.Key old = keysOf(alice).next(hers).get(0);
        keysOf(bob).next(his);
        Radio radio = radio(alice).logOn();
        radio.publish(patch.id()).send().expect(200);

        String etag = as(owner)
                .delete(Gmop.markAddress(north, patch.id()))
                .expect(200)
                .etag();

        Message freed = as(owner).get(north.byGroupId());
        assertThat(List.of(freed.body(), freed.etag())).containsExactly(north.toString(), etag);
        assertThat(keysOf(bob).next(his)).hasSize(2).endsWith(old.revocation());
        Message last = hers.next();
        assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(last.xml().elements("GKTP")).isEmpty();
        assertThat(radio.groupsIn(radio.fetch(alice))).isEmpty();
        as(alice).get(patch.byGroupId()).expect(403);
        for (GroupXml listing : List.of(patch, south, east)) {
            assertThat(constituentsIn(listing)).containsExactly(south.id(), east.id());
        }
        as(patcher).put(patch.byGroupId(), patch).expect(403, "on-network-temporary");
        assertThat(Admin.first(server()).list("audit?group=" + north.id(), "action", "actor"))
                .contains("RELEASED " + owner);
    }

    @Test
    void thePatchEndsWhenOneGroupIsLeft() {
        as(owner)
                .delete(Gmop.markAddress(north, patch.id()).replace(north.byGroupId(), north.in(owner)))
                .expect(200);
        as(ADMINISTRATOR).delete(Gmop.markAddress(south, patch.id())).expect(200);

        as(patcher).get(patch.byGroupId()).expect(404);
        assertThat(as(owner).get(east.byGroupId()).body()).isEqualTo(east.toString());
        assertThat(server().sql("select 1 from constituent where temporary_id = ?", patch.id()))
                .isEmpty();
        Gmop.form(as(patcher), patcher, patch).expect(200);
    }

    @Test
    void nobodyElseTakesAGroupOut() {
        String mark = Gmop.markAddress(north, patch.id());
        for (String user : List.of(alice, patcher, MCS_SERVER, PARTNER)) {
            as(user).delete(mark).expect(403);
            as(user).post(patch.byGroupId(), Gmop.TYPE, Gmop.takeOut(north.id()))
                    .expect(403, "is not a group of");
        }
        as(owner).with("If-Match", "\"stale\"").delete(mark).expect(412);
        as(owner).delete(Gmop.markAddress(north, GroupXml.of().id())).expect(404, "no mark");

        assertThat(constituentsIn(patch)).hasSize(3);
    }

    @Test
    void ownersWhoLeaveAtOnceLeaveNothingBehind() {
        List<GroupXml> all = List.of(north, south, east);

        List<Message> answers = atOnce(3, i -> as(owner).delete(Gmop.markAddress(all.get(i), patch.id())));

        assertThat(answers).extracting(Message::status).containsExactlyInAnyOrder(200, 200, 404);
        as(patcher).get(patch.byGroupId()).expect(404);
        all.forEach(group -> assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(group.toString()));
    }

    @Test
    void anOperatorTakesAGroupOut() {
        Admin admin = Admin.first(server());
        keysOf(bob).next(subscribed(bob, KeyRing.address(patch)));

        admin.send("DELETE", "groups/" + north.id() + "/patches").expect(204);
        admin.send("DELETE", "groups/" + north.id() + "/patches").expect(204);
        admin.send("DELETE", "groups/" + GroupXml.of().id() + "/patches").expect(404, "no group");

        assertThat(constituentsIn(patch)).containsExactly(south.id(), east.id());
        assertThat(admin.list("audit?group=" + patch.id(), "action", "actor"))
                .contains("REKEYED admin", "GROUP_CHANGED admin");
    }

    @Test
    void itStandsOrFallsWithTheCallersTransaction() {
        TakeOut takeOut = server().bean(TakeOut.class);
        GroupId temporary = new GroupId(patch.id());

        assertThatThrownBy(() -> server().bean(Transactions.class).run(() -> {
                    assertThat(Stream.of(north, north, south)
                                    .map(group -> takeOut.from(Actor.SERVER, new GroupId(group.id()), temporary)))
                            .containsExactly(true, false, true);
                    throw Refusal.forbidden("undone");
                }))
                .hasMessage("undone");

        assertThat(List.of(constituentsIn(patch), constituentsIn(north)))
                .containsOnly(List.of(north.id(), south.id(), east.id()));
    }

    private List<String> constituentsIn(GroupXml group) {
        return as(MCS_SERVER).get(group.byGroupId()).expect(200).xml().texts("constituent-MCPTT-group-ID");
    }
}
