package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.XcapWrites;
import org.junit.jupiter.api.Test;

/** A group that goes to another owner. */
@WithSettings("gms.limits.documents-per-user=2")
class MovedDocumentsTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice);

    private Document moveTo(String heir) {
        DocumentSelector address = new DocumentSelector.ByGroupId(new GroupId(group.id()));
        return server().bean(Transactions.class)
                .call(() -> server().bean(XcapWrites.class)
                        .move(server().bean(Documents.class).lock(address).orElseThrow(), new McpttId(heir)));
    }

    private static String treeOf(String user) {
        return "org.openmobilealliance.groups/users/" + user + "/";
    }

    @Test
    void theNewOwnerHasWhatTheOldOneHad() {
        create(group);
        Radio member = radio(alice).logOn();
        Call status = member.watch(alice);
        member.publish(group.id()).send().expect(200);
        member.expect(status, group.id(), "affiliating", "affiliated");

        Document moved = moveTo(bob);

        Message read = as(bob).get(group.in(bob)).expect(200);
        assertThat(read.body()).isEqualTo(group.toString());
        assertThat(read.etag()).isEqualTo(moved.etag().value());
        assertThat(server().sql(
                                "select count(*) from document_version where document_id = ?",
                                moved.head().id()))
                .isEqualTo("2");
        assertThat(member.groupsIn(member.fetch(alice))).containsEntry(group.id(), "affiliated");
        as(owner).get(group.in(owner)).expect(404);
        as(owner).get(group.byGroupId()).expect(403);
        as(owner).put(group.byGroupId(), group.members(owner)).expect(403);
        as(bob).put(group.byGroupId(), group.members(bob)).expect(200);
    }

    @Test
    void eachSubscriberIsToldWhatItMayKnow() {
        String before = create(group);
        Call oldAddress = watching(owner, group.in(owner));
        Call oldTree = watching(owner, treeOf(owner));
        Call oldOwner = watching(owner, group.byGroupId());
        Call newAddress = watching(bob, group.in(bob));
        Call newTree = watching(bob, treeOf(bob));
        Call member = watching(alice, group.byGroupId());
        Call membersGroups = watching(alice, "org.openmobilealliance.groups/users/");

        String after = moveTo(bob).etag().value();

        assertThat(oldAddress.next().changes()).containsExactly(before + ">");
        assertThat(oldTree.next().changes()).containsExactly(before + ">");
        assertThat(oldOwner.next().header("Subscription-State")).startsWith("terminated");
        assertThat(newAddress.next().changes()).containsExactly(">" + after);
        assertThat(newTree.next().changes()).containsExactly(">" + after);
        assertThat(member.next().changes()).containsExactly(before + ">" + after);
        assertThat(membersGroups.next().changes()).containsExactly(">" + after, before + ">");
    }

    @Test
    void aNameThatIsTakenGetsANumber() {
        create(group);
        GroupXml other = GroupXml.of();
        as(bob).put(group.in(bob), other).expect(201);

        moveTo(bob);

        assertThat(as(bob).get(group.in(bob)).body()).contains(other.id());
        assertThat(as(bob).get(group.in(bob).replace(".xml", "-2.xml")).body()).contains(group.id());
    }

    @Test
    void theNewOwnersLimitHolds() {
        create(group);
        as(bob).put(treeOf(bob) + "a", GroupXml.of()).expect(201);
        as(bob).put(treeOf(bob) + "b", GroupXml.of()).expect(201);

        assertThatThrownBy(() -> moveTo(bob)).hasMessageContaining("gms.limits.documents-per-user");
        as(owner).get(group.in(owner)).expect(200);
    }

    @Test
    void aReferenceToAListOfTheOldOwnerMustGoFirst() {
        String external = "<external anchor='http://gms.example.com/resource-lists/users/" + owner
                + "/index/~~/resource-lists/list'/></list>";
        as(owner)
                .put(group.in(owner), Xcap.GROUP_TYPE, group.toString().replace("</list>", external))
                .expect(201);

        assertThatThrownBy(() -> moveTo(bob)).hasMessageContaining("is another user's");
    }
}
