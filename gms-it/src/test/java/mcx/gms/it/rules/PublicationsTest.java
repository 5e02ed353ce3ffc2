package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import mcx.gms.affiliation.ControllingFunction;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.Test;

/** How long the entity tags of affiliation PUBLISHes are kept. */
class PublicationsTest extends QuickTest {
    private int stored(String user) {
        return Integer.parseInt(
                server().sql("select count(*) from publication where ? in (resource, publisher)", user));
    }

    @Test
    void thoseOfMadeUpClientsReplaceEachOtherAndGoWithTheLastLogOff() {
        String group = groupOf(alice);
        Radio radio = radio(alice).logOn();
        String own = radio.publish(group).send().expect(200).header("SIP-ETag");
        int before = stored(alice);

        String last = "";
        for (int i = 0; i < 40; i++) {
            String[] groups = i % 2 == 0 ? new String[0] : new String[] {"sip:no-such-group@example.com"};
            last = radio.publish(radio(alice), "p", groups).send().expect(200).header("SIP-ETag");
        }

        assertThat(stored(alice)).isEqualTo(before + 1);
        radio.publish(group).header("SIP-If-Match", own).send().expect(200);
        radio.publish(group).header("SIP-If-Match", last).send().expect(200);
        radio.logOff();
        assertThat(stored(alice)).isZero();
    }

    @Test
    void thoseOfAnotherClientStayWhenOneLogsOff() {
        String group = groupOf(alice);
        Radio staying = radio(alice).logOn();
        String tag = staying.publish(group).send().expect(200).header("SIP-ETag");

        radio(alice).logOn().logOff();

        staying.publish(group).header("SIP-If-Match", tag).send().expect(200);
    }

    @Test
    void thoseForMadeUpUsersGoWithTheirPublisher() {
        Radio dispatcher = dispatcher();
        dispatcher.publish(radio(newUser("nobody")), "p").send().expect(200);

        dispatcher.logOff();

        assertThat(stored(dispatcher.user())).isZero();
    }

    @Test
    void thoseAboutAGroupGoWithIt() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        server().bean(ControllingFunction.class)
                .publish(new ControllingFunction.Publish(
                        new McpttId(OUTSIDE_FUNCTION),
                        Optional.of(new GroupId(group.id())),
                        Optional.of(new McpttId(alice)),
                        Optional.empty(),
                        Optional.empty(),
                        true));
        replace(group.named("Renamed"));
        assertThat(stored(group.id())).isOne();

        as(owner).delete(group.byGroupId()).expect(200);

        assertThat(stored(group.id())).isZero();
    }
}
