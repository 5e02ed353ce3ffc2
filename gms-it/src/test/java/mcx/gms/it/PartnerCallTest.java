package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.it.rig.Agency;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Talkgroups;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The base of the tests of calls across two servers. The scene is the fair of TS 24.379 annex A.1.2: two groups of police, and one of guards. */
@ResourceLock(BesideTheOthers.SPARE_CORE)
abstract class PartnerCallTest {
    private final TwoAgencies both = Site.of(TwoAgencies.class, TwoAgencies::new);
    final Agency<Installation> police = both.police;
    final Agency<Installation> company = both.company;
    final String a1 = police.newUser();
    final String a2 = police.newUser();
    final String a3 = police.newUser();
    final String b = company.newUser();
    final String colleague = company.newUser();
    final GroupXml groupA1 = police.create(Talkgroups.open(police.unsaved(a1, a2, colleague)));
    final GroupXml groupA2 = police.create(Talkgroups.open(police.unsaved(a3)));
    final GroupXml groupB = company.create(Talkgroups.open(company.unsaved(b, colleague, a3)));
    final GroupXml protectedFair = Gmop.combining(police.unsaved(), groupA1.id(), groupB.id(), groupA2.id());
    final GroupXml fair = protectedFair.with(Talkgroups.UNPROTECTED);
    private final List<Handset> handsets = new ArrayList<>();

    @AfterEach
    void nothingIsLeft() throws IOException {
        handsets.forEach(Handset::close);
        for (Agency<Installation> agency : List.of(police, company)) {
            CallTest.awaitNone(agency.server(), "gms_calls", "gms_call_ports", "gms_call_dialogs");
            Files.writeString(TwoAgencies.serverKeys(agency), "");
        }
        handsets.forEach(handset -> handset.radio().agent().close());
    }

    Handset handset(Agency<Installation> agency, String user, GroupXml... groups) {
        Handset handset = new Handset(
                new Radio(SipAgent.udp(agency.server()), user, agency.token(user), agency.id("pf")).logOn());
        handsets.add(handset);
        return groups.length == 0 ? handset : affiliate(handset, groups);
    }

    static Handset affiliate(Handset handset, GroupXml... groups) {
        Call status = handset.radio().watch(handset.user());
        handset.affiliate(Stream.of(groups).map(GroupXml::id).toArray(String[]::new));
        Map<String, String> affiliated =
                Stream.of(groups).collect(Collectors.toMap(GroupXml::id, group -> "affiliated"));
        assertThat(Stream.generate(status::next).map(handset.radio()::groupsIn).anyMatch(affiliated::equals))
                .isTrue();
        return handset;
    }
}
