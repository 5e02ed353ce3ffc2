package mcx.gms.it.rules;

import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import org.junit.jupiter.api.Test;

/** Who may create groups. */
@WithSettings("gms.groups.creators=sip:owner-*@example.com, sip:dispatcher@example.com")
class GroupCreatorsTest extends QuickTest {
    @Test
    void othersKeepWhatTheyAreGivenButCreateNothing() {
        GroupXml group = GroupXml.of(bob);
        GroupXml given = GroupXml.of(bob);

        as(alice).put(group.in(alice), group).expect(403, "gms.groups.creators");

        create(group);
        as(ADMINISTRATOR).put(given.in(alice), given).expect(201);
        as(alice).put(given.in(alice), given.named("Mine")).expect(200);
        Admin.first(server())
                .send("POST", "groups", "{'group':'" + GroupXml.of().id() + "','owner':'" + alice + "'}")
                .expect(201);
    }
}
