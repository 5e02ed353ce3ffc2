package mcx.gms.xcap;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import mcx.gms.config.Settings;
import mcx.gms.server.Refusal;

/** The application usages that the server supports. */
@Singleton
public final class Usages {
    private final Map<String, ApplicationUsage> byAuid = new TreeMap<>();
    private final CapabilitiesUsage capabilities;

    @Inject
    Usages(Instance<ApplicationUsage> usages, Settings settings) {
        usages.stream()
                .filter(usage -> settings.cms().enabled() || !(usage instanceof GeneratedUsage))
                .forEach(usage -> byAuid.put(usage.auid(), usage));
        capabilities = new CapabilitiesUsage(byAuid.values());
        byAuid.put(capabilities.auid(), capabilities);
    }

    public ApplicationUsage of(DocumentSelector selector) {
        return of(selector.auid());
    }

    public ApplicationUsage of(String auid) {
        if (auid.equals(DocumentSelector.KEYS_AUID)) {
            throw Refusal.forbidden("Group keys come only by a SIP subscription to the GKTPs element of a group");
        }
        ApplicationUsage usage = byAuid.get(auid);
        if (usage == null) {
            throw Refusal.notFound("The application usage " + Refusal.quote(auid) + " is not supported"
                    + (DocumentSelector.Configuration.AUIDS.contains(auid) ? " (gms.cms.enabled)" : ""));
        }
        return usage;
    }

    public GeneratedUsage of(DocumentSelector.Configuration address) {
        return (GeneratedUsage) of(address.auid());
    }

    /** Empty for a usage whose documents are stored, and for one that is not served. */
    public Optional<GeneratedUsage> generated(String auid) {
        return byAuid.get(auid) instanceof GeneratedUsage usage ? Optional.of(usage) : Optional.empty();
    }

    /** The same for a URI below the XCAP root. It refuses nothing, since it is asked before the sender is known. */
    public Optional<GeneratedUsage> generatedAt(String raw) {
        int end = raw.indexOf('/');
        try {
            return generated(PercentCoding.decode(end < 0 ? raw : raw.substring(0, end)));
        } catch (Refusal broken) {
            return Optional.empty();
        }
    }

    Document capabilities() {
        return capabilities.document();
    }
}
