package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** What a suspension does to calls. */
class SuspendedCallsIT extends CallTest {
    private final Admin admin = Admin.first(SERVER);

    @Test
    void aListenerLosesItsLegAndItsSessionAndTheOthersHearOn() {
        String group = talkgroup(alice, bob, carol);
        Handset talker = handset(alice, group);
        Handset lost = handset(bob, group);
        Handset idle = handset(bob);
        Handset other = handset(carol, group);
        Leg session = idle.dial(idle.session());
        session.answer().expect(200);
        Leg call = talker.call(group);
        Leg leg = lost.invited();
        List<String> before = call.talk(5);
        lost.hears(before);
        other.hears(before);

        admin.send("POST", "users/" + bob + "/suspend").expect(200);

        assertThat(List.of(leg, session))
                .allSatisfy(
                        each -> assertThat(each.next("BYE").header("Reason")).contains("suspended"));
        other.hears(call.talk(5));
        assertThat(lost.heard()).isSubsetOf(before);
        lost.dial(lost.broadcast(group)).answer().expect(404, "141");
        idle.dial(idle.session()).answer().expect(404, "141");
    }

    @Test
    void aTalkersSuspensionInTheConsoleEndsTheCall() {
        Browsing browser = new Browsing(new Xcap(SERVER));
        browser.post("sign-in", "operator", "admin", "password", SERVER.adminPassword())
                .expect(303);
        String group = talkgroup(alice, bob);
        Handset talker = handset(alice, group);
        Handset listener = handset(bob, group);
        Leg call = talker.call(group);
        Leg leg = listener.invited();
        listener.hears(call.talk(5));

        browser.post("users/" + alice + "/suspend", "csrf", browser.csrf()).expect(303);

        assertThat(List.of(call, leg))
                .allSatisfy(
                        each -> assertThat(each.next("BYE").header("Reason")).contains("suspended"));
        browser.post("users/" + alice + "/resume", "csrf", browser.csrf()).expect(303);
        talker.radio().logOn();
    }

    @Test
    void anOutsideFunctionCannotCallForASuspendedUser() {
        String visitor = carol.replace("example.com", "partner.example.net");
        String group = talkgroup(alice, visitor);
        Handset function = handset(radio(visitor));

        admin.send("POST", "users/" + visitor + "/suspend").expect(200);

        function.dial(function.broadcast(group, "mcptt-calling-user-id", visitor)
                        .header("P-Asserted-Identity", "<" + OUTSIDE_FUNCTION + ">"))
                .answer()
                .expect(403, visitor + " is suspended");
    }
}
