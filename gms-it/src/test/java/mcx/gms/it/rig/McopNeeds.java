package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/** What the MCOP SDK 0.2 cannot do without in each document. Each check names what the client does otherwise. */
final class McopNeeds {

    private static final List<String> CALL_RIGHTS = List.of(
            "allow-private-call",
            "allow-emergency-private-call",
            "allow-emergency-group-call",
            "allow-imminent-peril-call",
            "allow-activate-emergency-alert");

    private McopNeeds() {}

    static Xml initialConfiguration(Xml document) {
        assertThat(document.values("Default-user-profile", "User-ID"))
                .as("or it never logs in")
                .first()
                .asString()
                .isNotBlank();
        Stream.of("T100", "T101", "T103", "T104", "T132")
                .forEach(timer -> assertThat(document.one("on-network/Timers/" + timer))
                        .as("or its login fails")
                        .matches("\\d{1,3}"));
        return document;
    }

    static void ueConfiguration(Xml document) {
        assertThat(document.at(
                        "mcptt-UE-configuration/common/MCPTT-Group-Call/Prioritized-MCPTT-Group/MCPTT-Group-Priority"))
                .as("or it gets no profile")
                .isNotEmpty();
    }

    static Xml profile(Xml document, String user) {
        assertThat(document.at("mcptt-user-profile/Name"))
                .as("or a debug build crashes")
                .isNotEmpty();
        assertThat(document.at("Pre-selected-indication"))
                .as("or it takes the profile of the device's former user")
                .hasSize(1);
        assertThat(document.one("Common/MCPTTUserID/uri-entry")).isEqualTo(user);
        assertThat(document.at("Common/MissionCriticalOrganization"))
                .as("or it has no groups")
                .first()
                .asString()
                .isNotBlank();
        Stream.of("Common", "OnNetwork", "MCPTTGroupInfo", "ImplicitAffiliations", "rule")
                .forEach(name -> assertThat(document.at(name))
                        .as("it reads only the first %s", name)
                        .hasSizeLessThan(2));
        CALL_RIGHTS.forEach(right -> assertThat(document.at("rule/actions/" + right))
                .as("%s, or it crashes", right)
                .singleElement()
                .isIn("true", "false"));
        if (!document.at("MCPTTGroupInfo/entry").isEmpty()) {
            assertThat(document.at("ImplicitAffiliations/entry/uri-entry"))
                    .as("or it crashes at the second login")
                    .anyMatch(uri -> !uri.isBlank());
        }
        return document;
    }

    static Xml group(Xml document) {
        assertThat(document.at("list-service/display-name"))
                .as("or it crashes")
                .singleElement()
                .asString()
                .isNotBlank();
        assertThat(document.texts("*")).as("a duration drops the group").noneMatch(text -> text.matches("-?P[\\dT].*"));
        for (Element emergency : document.elements("allow-MCPTT-emergency-call")) {
            Element actions = (Element) emergency.getParentNode();
            Stream.of("allow-MCPTT-emergency-alert", "allow-imminent-peril-call")
                    .forEach(right -> assertThat(
                                    actions.getElementsByTagNameNS("*", right).getLength())
                            .as("%s, or it crashes", right)
                            .isOne());
        }
        return document;
    }
}
