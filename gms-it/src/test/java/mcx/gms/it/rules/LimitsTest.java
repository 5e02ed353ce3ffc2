package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** What happens at each limit. */
@WithSettings({
    "gms.limits.documents-per-user=" + LimitsTest.DOCUMENTS_PER_USER,
    "gms.limits.documents-per-subscription=100",
    "gms.limits.subscriptions-per-identity=" + LimitsTest.SUBSCRIPTIONS_PER_IDENTITY
})
class LimitsTest extends QuickTest {
    static final int DOCUMENTS_PER_USER = 200;
    static final int SUBSCRIPTIONS_PER_IDENTITY = 50;

    private final GroupXml group = GroupXml.of(alice);

    @Test
    void noMoreDeletedGroupsAreKeptThanTheirOwnerMayHave() {
        server().sql("""
            insert into deleted_group select 'sip:' || n || '-' || substr(?, 5), ?, n, '', '', now() - n * interval '1 minute'
            from generate_series(1, ?::int) n""", owner, owner, "" + DOCUMENTS_PER_USER);
        GroupXml latest = GroupXml.of(alice);
        create(latest);

        as(owner).delete(latest.byGroupId()).expect(200);

        assertThat(server().sql(
                                "select count(*) || ' ' || bool_or(group_id = ?) from deleted_group where xui = ?",
                                latest.id(),
                                owner))
                .isEqualTo(DOCUMENTS_PER_USER + " true");
    }

    @Test
    void aDocumentCannotGrowPastItsLimitsNodeByNode() {
        create(group.with("<x:a xmlns:x='urn:x'>" + "x".repeat(5 << 20) + "</x:a>"));
        String path = group.byGroupId() + "/~~/group/list-service/x:b?xmlns(x=urn:x)";

        as(owner)
                .put(path, Xcap.ELEMENT, "<b xmlns='urn:x'>" + "x".repeat(4 << 20) + "</b>")
                .expect(413, "gms.limits.document-bytes");
        as(owner)
                .put(path, Xcap.ELEMENT, "<b xmlns='urn:x'>".repeat(31) + "</b>".repeat(31))
                .expectConflict("constraint-failure", "gms.limits.xml-depth");
    }

    @Test
    void subscriptionsOfOneIdentityAreLimited() {
        create(group);
        SipAgent agent = udp();
        Supplier<Message> another = () -> subscribe(agent.call(alice, PROXY))
                .token(token(alice))
                .resources(group.byGroupId())
                .send();

        Stream.generate(another).limit(SUBSCRIPTIONS_PER_IDENTITY).forEach(response -> response.expect(200));

        another.get().expect(403, "gms.limits.subscriptions-per-identity");
    }

    @Test
    void documentsOfOneUserAndOfOneCollectionAreLimited() {
        String home = "resource-lists/users/" + owner + "/";
        IntFunction<Message> put = i -> as(owner).put(home + i, Request.LIST_TYPE, Request.listXml());
        Call collection = tcp().call(owner, PROXY);
        subscribe(collection).token(token(owner)).resources(home).send().expect(200);

        IntStream.range(0, DOCUMENTS_PER_USER).forEach(i -> put.apply(i).expect(201));

        put.apply(-1).expectConflict("constraint-failure", "gms.limits.documents-per-user");
        put.apply(0).expect(200);
        awaitRemoval(collection);
        assertThat(collection.waiting())
                .last()
                .matches(notify -> notify.header("Subscription-State").startsWith("terminated"));
        subscribe(call(owner))
                .token(token(owner))
                .resources(home)
                .send()
                .expect(413, "gms.limits.documents-per-subscription");
    }
}
