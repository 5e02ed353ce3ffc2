package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.require;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentSelector.Configuration;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/** The three documents of a radio whose user has logged in. It fetches each as the last NOTIFY about it has named it. */
final class RadioDocuments {
    static final String GROUPS = "OnNetwork/MCPTTGroupInfo/entry/uri-entry";

    private record Notified(String sel, String etag) {}

    private final XcapProbe xcap;
    private final ProbeSubscription subscription;
    private final Map<String, Notified> byAuid = new HashMap<>();

    /** Subscribes, and waits for the first NOTIFY. */
    RadioDocuments(ProbeClient radio, McpttId cms, String device) {
        Optional<String> tree = Optional.of(radio.user.uri());
        xcap = radio.xcap;
        subscription = radio.subscribe(
                cms,
                new Configuration(Configuration.UE_AUID, tree, device).uri(),
                // A radio does not know the indexes of its user's profiles, so it asks for their collection.
                new Configuration(Configuration.PROFILE_AUID, tree, "").uri(),
                new Configuration(Configuration.SERVICE_AUID, Optional.empty(), "service-config.xml").uri());
        takeNotify();
    }

    void fetchUeConfiguration() {
        fetch(Configuration.UE_AUID, "mcptt-UE-configuration");
    }

    void requireInProfile(String group) {
        require(
                fetch(Configuration.PROFILE_AUID, "mcptt-user-profile").all(GROUPS).stream()
                        .anyMatch(entry -> entry.text().equals(group)),
                "The user profile does not list " + group);
    }

    boolean hasServiceConfiguration() {
        return byAuid.containsKey(Configuration.SERVICE_AUID);
    }

    void fetchServiceConfiguration(Settings settings) {
        String protection = "service-configuration-params/on-network/signalling-protection/";
        fetch(Configuration.SERVICE_AUID, "service-configuration-info")
                .requireProtectionAsSet(
                        settings, protection + "integrity-protection", protection + "confidentiality-protection");
    }

    /** The UE configuration names a group too, and may be told of first. */
    void expectNewProfile() {
        Notified before = notified(Configuration.PROFILE_AUID);
        while (notified(Configuration.PROFILE_AUID).equals(before)) {
            takeNotify();
        }
    }

    void unsubscribe() {
        subscription.unsubscribe();
    }

    private void takeNotify() {
        for (XmlElement document : XmlDocument.parse(subscription.next()).root().children()) {
            String sel = document.attribute("sel").orElse("");
            String etag = document.attribute("new-etag")
                    .orElseThrow(() -> new Failure("The NOTIFY has no new-etag for " + sel));
            byAuid.put(sel.replaceFirst("/.*", ""), new Notified(sel, etag));
        }
    }

    private ConfigurationDocument fetch(String auid, String rootName) {
        Notified notified = notified(auid);
        ConfigurationDocument document = ConfigurationDocument.fetch(xcap, notified.sel(), rootName);
        require(
                document.etag().equals(notified.etag()),
                notified.sel() + " has the ETag " + document.etag() + ", but the NOTIFY has " + notified.etag());
        return document;
    }

    private Notified notified(String auid) {
        return Optional.ofNullable(byAuid.get(auid))
                .orElseThrow(() -> new Failure("The NOTIFY names no document of " + auid));
    }
}
