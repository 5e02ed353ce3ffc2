package mcx.gms.auth;

import java.util.Collection;
import java.util.stream.Stream;

/** What an access token must allow (TS 33.180 annex B), in the current spelling or that of Release 13. */
public enum Scope {
    GROUP_MANAGEMENT(
            "3gpp:mc:ptt_group_management_service",
            "3gpp:mc:video_group_management_service 3gpp:mc:data_group_management_service "
                    + "3gpp:mcptt:group_management_server"),
    PTT_SERVICE("3gpp:mc:ptt_service", "3gpp:mcptt:ptt_server"),
    KEY_MANAGEMENT("3gpp:mc:ptt_key_management_service", "3gpp:mcptt:key_management_server"),
    CONFIGURATION_MANAGEMENT("3gpp:mc:ptt_config_management_service", "3gpp:mcptt:config_management_server");

    private final String standardName;
    private final String otherNames;

    Scope(String standardName, String otherNames) {
        this.standardName = standardName;
        this.otherNames = otherNames;
    }

    public String standardName() {
        return standardName;
    }

    public boolean isAmong(Collection<String> names) {
        return names.contains(standardName) || Stream.of(otherNames.split(" ")).anyMatch(names::contains);
    }
}
