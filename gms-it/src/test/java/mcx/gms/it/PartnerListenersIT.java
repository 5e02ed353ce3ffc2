package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mcx.gms.it.rig.Agency;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Who is invited to a call across two servers, when, and with what. */
@Order(Site.PARTNERS + 2)
class PartnerListenersIT extends PartnerCallTest {
    /** The second INVITE of each pair is one that has been held up until after the call. */
    @Test
    void aUserOnBothSidesIsInvitedOnceHoweverLateTheSecondWayComes() {
        police.form(fair).expect(200);
        Handset officer = handset(police, a3, groupA2, groupB).answering(486);
        Handset guard = handset(company, colleague, groupA1, groupB).answering(486);
        BiFunction<Agency<Installation>, String, Message> inviting = (invited, subject) -> {
            Handset function = handset(invited, invited.newUser());
            String[] parameters = {
                "mcptt-calling-user-id", a1,
                "mcptt-calling-group-id", fair.id(),
                "associated-group-id", (invited.equals(police) ? groupB : groupA1).id()
            };
            return function.dial(function.broadcast(subject, parameters)
                            .header(
                                    "P-Asserted-Identity",
                                    "<" + (invited.equals(police) ? company : police).id("cf") + ">")
                            .header("Contact", "<sip:call-" + a1.substring(4, a1.indexOf('@')) + "@127.0.0.1>;isfocus"))
                    .answer();
        };

        inviting.apply(company, groupB.id()).expect(480);
        inviting.apply(company, colleague).expect(480);
        inviting.apply(police, a3).expect(480);

        assertThat(guard.invitations()).hasSize(1);
        assertThat(officer.invitations()).as("the host itself invites its own").isEmpty();
    }

    @Test
    void whoeverAffiliatesAtThePartnerIsInvitedLate() {
        police.form(fair).expect(200);
        handset(police, a2, groupA1);
        Handset declining = handset(company, b, groupB).answering(603);
        Leg call = handset(police, a1, groupA1).call(fair.id());
        declining.invited().next("ACK");

        Handset first = handset(company, b, groupB);
        assertThat(first.next(Control.Kind.TAKEN).text(4)).isEqualTo(a1);
        first.invited().hangUp().expect(200);
        List<Handset> late = List.of(handset(company, b, groupB), handset(company, colleague, groupA1));
        late.forEach(each -> each.next(Control.Kind.TAKEN));
        Handset second = handset(company, colleague, groupA1);
        second.next(Control.Kind.TAKEN);

        List<String> speech = call.talk(5);
        Stream.concat(late.stream(), Stream.of(second)).forEach(each -> each.hears(speech));
        call.release();
        assertThat(List.of(declining, first))
                .allMatch(each -> each.invitations().size() == 1);
    }

    @Test
    void aPartnersListenerNarrowsTheModesOfTheHostsTalker() {
        police.form(fair).expect(200);
        UnaryOperator<String> narrow = sdp -> sdp.replace("max-red=0", "mode-set=0,1,2");
        Handset prompt = handset(company, b, groupB);
        Handset later = handset(company, b, groupB).answering(180).describing(narrow);
        Handset talker = handset(police, a1, groupA1);
        Leg call = talker.call(fair.id());
        talker.describing(narrow);

        later.invited().reply(200);

        assertThat(call.next("INVITE").body()).contains("mode-set=0,1,2");
        later.next(Control.Kind.TAKEN);
        await().until(() -> police.server().metric("gms_call_listeners") == 1);
        List<String> speech = call.talk(5);
        Stream.of(prompt, later).forEach(each -> each.hears(speech));
    }

    @Test
    void theFormOfTheAssociatedGroupIsASetting() {
        police.form(fair).expect(200);
        Handset officer = handset(police, a2, groupA1);
        Handset guard = handset(company, b, groupB);
        Handset talker = handset(police, a1, groupA1);

        talker.dial(talker.broadcast(fair.id())
                .editing(xml -> xml.replace("</mcptt-Params>", bare(groupA1) + "</mcptt-Params>")));

        assertThat(officer.invited().invite().body())
                .contains("<associated-group-id type=\"Normal\"><mcpttURI>" + groupA1.id());
        assertThat(guard.invited().invite().body()).contains(bare(groupB));
    }

    private static String bare(GroupXml constituent) {
        return "<associated-group-id>" + constituent.id() + "</associated-group-id>";
    }
}
