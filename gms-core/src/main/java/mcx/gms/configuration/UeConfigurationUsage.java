package mcx.gms.configuration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/** The UE configuration (TS 24.484 8.2). Devices have no record here, so a device's tree shows the configuration of the user who reads it. */
@Singleton
final class UeConfigurationUsage extends GeneratedUsage {
    /** The schema demands a group, also of a user who has none. */
    private static final GroupId NO_GROUP = new GroupId("sip:none@anonymous.invalid");

    private static final String NAMESPACE = "urn:3gpp:mcptt:mcpttUEConfig:1.0";

    private final UserDocuments documents;
    private final Settings settings;

    @Inject
    UeConfigurationUsage(UserDocuments documents, Settings settings) {
        super(DocumentSelector.Configuration.UE_AUID, NAMESPACE);
        this.documents = documents;
        this.settings = settings;
    }

    @Override
    public McpttId subject(McpttId reader, DocumentSelector.Configuration address) {
        return Trees.requireOpen(reader, Trees.user(address).orElse(reader), settings);
    }

    @Override
    public DocumentSelector.Configuration addressIn(String xui) {
        return Trees.deviceDocument(auid(), xui);
    }

    @Override
    public Optional<GeneratedDocument> about(McpttId subject, McpttId reader) {
        return Optional.of(documents.of(subject).ueConfiguration());
    }

    @Override
    public Set<String> topics(McpttId subject) {
        return UserDocuments.topics(subject);
    }

    static String write(UserConfiguration user, Settings settings) {
        ConfigurationXml xml = new ConfigurationXml()
                .start("mcptt-UE-configuration", "xmlns", NAMESPACE, "domain", ConfigurationXml.domain(settings))
                .value("name", "UE configuration")
                .start("common")
                .start("private-call")
                .value("Max-Simul-Call-N10", 1)
                .end()
                .start("MCPTT-Group-Call")
                .value("Max-Simul-Call-N4", UserProfileUsage.SIMULTANEOUS_CALLS)
                .value("Max-Simul-Trans-N5", 1)
                .start("Prioritized-MCPTT-Group");
        List<GroupId> prioritized = prioritized(user);
        for (int i = 0; i < prioritized.size(); i++) {
            xml.start("MCPTT-Group-Priority", "index", i)
                    .value("MCPTT-Group-ID", prioritized.get(i))
                    .value("group-priority-hierarchy", 0)
                    .end();
        }
        return xml.end()
                .end()
                .end()
                .start("on-network")
                .value("IPv6Preferred", false)
                .value("Relay-Service", false)
                .finish();
    }

    /** The implicit affiliations, or else the first group. */
    private static List<GroupId> prioritized(UserConfiguration user) {
        if (user.implicitAffiliations().isEmpty()) {
            return List.of(user.groups().stream()
                    .map(ProfileStore.Entry::id)
                    .findFirst()
                    .orElse(NO_GROUP));
        }
        return user.implicitAffiliations().stream().map(ProfileStore.Entry::id).toList();
    }
}
