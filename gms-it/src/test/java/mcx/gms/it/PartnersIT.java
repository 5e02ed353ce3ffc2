package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Regrouping, forwarding and relayed subscriptions between two servers. */
@Order(Site.PARTNERS)
class PartnersIT extends PartnerTest {

    /** Annex A.1.2 of TS 24.379, and then test purposes 1 and 2 of test 5.2. */
    @Test
    void threeGroupsAreCombinedReleasedAndCombinedAgain() {
        GroupXml a1 = police.create(
                GroupXml.of(police.id("mcptt-id-A2"), police.dispatcher()).id(police.id("mcptt-group-A1")));
        GroupXml a2 = police.create(GroupXml.of(police.id("mcptt-id-A3")).id(police.id("mcptt-group-A2")));
        GroupXml b = company.create(GroupXml.of(company.id("mcptt-id-B")).id(company.id("mcptt-group-B")));
        GroupXml all = Gmop.combining(GroupXml.of().id(police.id("mcptt-group-A-B")), a1.id(), b.id(), a2.id())
                .with("<gi:on-network-group-priority>9</gi:on-network-group-priority>");
        Call member = watch(company, company.id("mcptt-id-B"), b.byGroupId());
        member.next();

        for (int round = 0; round < 2; round++) {
            police.form(all).expect(200);

            assertThat(member.next().xml().values("document", "new-etag"))
                    .containsExactly(company.read(b).etag());
            assertThat(List.of(police.marks(a1), police.marks(a2), company.marks(b)))
                    .containsOnly(List.of(all.id()));
            Xml seen = company.as(company.id("mcptt-id-B")).get(b.byGroupId()).xml();
            assertThat(seen.values("on-network-regrouped", "temporary-MCPTT-group-requestor"))
                    .containsExactly(police.dispatcher());
            assertThat(seen.texts("constituent-MCPTT-group-ID")).containsExactly(a1.id(), b.id(), a2.id());
            assertThat(seen.texts("on-network-group-priority")).containsExactly("9");

            police.tearDown(all).expect(200);

            assertThat(List.of(police.marks(a1), police.marks(a2), company.marks(b)))
                    .containsOnly(List.of());
            assertThat(member.next().xml().values("document", "new-etag"))
                    .containsExactly(company.read(b).etag());
            assertThat(company.read(b).body()).isEqualTo(b.toString());
        }
        assertThat(wire.seen(b.id()))
                .extracting(request -> request.header("X-3GPP-Asserted-Identity"))
                .containsOnly('"' + police.gms() + '"');
    }

    @Test
    void requestsForAPartnersGroupAreForwardedWithoutTheUsersToken() {
        company.replace(security.members(guard, officer));
        String name = security.byGroupId() + "/~~/group/list-service/display-name";

        Message view = police.as(officer).get(security.byGroupId()).expect(200);

        assertThat(view.xml().values("entry", "uri")).containsExactly(officer);
        assertThat(view.header("Content-Type")).isEqualTo(Xcap.GROUP_TYPE);
        police.as(officer)
                .with("If-None-Match", view.header("ETag"))
                .get(security.byGroupId())
                .expect(304);
        police.as(officer)
                .put(name, "application/xcap-el+xml", "<display-name/>")
                .expect(403, "may not write");
        police.as(company.id("owner"))
                .put(name, "application/xcap-el+xml", "<display-name/>")
                .expect(403, "may only read");
        GroupXml hosted = company.unsaved();
        String chief = police.newUser();
        company.as(chief).put(hosted.in(chief), hosted).expect(201);
        police.as(chief).put(hosted.byGroupId(), hosted.named("Gate é")).expect(200);
        assertThat(police.as(police.id("mcs")).get(hosted.byGroupId()).body())
                .isEqualTo(hosted.named("Gate é").toString());
        assertThat(wire.seen(officer))
                .hasSize(3)
                .noneMatch(request -> request.toString().contains(police.token(officer)));
        police.as(officer)
                .get(GroupXml.of().id("sip:lost@nowhere.example").byGroupId())
                .expect(508, "come back");

        wire.once(security.id(), deliver -> OptionalInt.of(401));
        police.as(officer).get(security.byGroupId()).expect(502, "this server's token");
        wire.once(security.id(), deliver -> OptionalInt.empty());
        police.as(officer).get(security.byGroupId()).expect(504, "in time");
    }

    @Test
    void oneDialogCoversOwnAndForeignGroups() {
        String name = security.byGroupId() + "/~~/group/list-service/display-name";
        subscribe(
                        agent(police).call(officer, Scenario.PROXY),
                        police,
                        officer,
                        patrol.byGroupId(),
                        security.byGroupId())
                .expect(403, "may not subscribe");
        company.replace(security.members(officer));
        String before = company.read(security).etag();

        Call call = watch(police, officer, patrol.byGroupId(), security.byGroupId());
        Call element = watch(police, officer, name);

        assertThat(call.next().changes())
                .containsExactly(">" + police.read(patrol).etag(), ">" + before);
        assertThat(element.next().xml().texts("display-name")).containsExactly("Harbour patrol");
        company.replace(security.members(officer).named("Gate"));
        String after = company.read(security).etag();
        assertThat(call.next().changes()).containsExactly(before + ">" + after);
        assertThat(element.next().xml().texts("display-name")).containsExactly("Gate");

        company.replace(security);
        Message removal = call.next();
        assertThat(removal.changes()).containsExactly(after + ">");
        assertThat(removal.header("Subscription-State")).startsWith("active");
    }
}
