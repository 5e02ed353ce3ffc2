package mcx.gms.xcapdiff;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;
import mcx.gms.xcap.Usages;

/** The configuration documents as one NOTIFY sees them. Each is made once, however many addresses lead to it. */
final class GeneratedViews {
    private record Key(GeneratedUsage usage, McpttId subject) {}

    private final McpttId reader;
    private final Usages usages;
    private final Map<Key, Optional<GeneratedDocument>> made = new HashMap<>();

    GeneratedViews(McpttId reader, Usages usages) {
        this.reader = reader;
        this.usages = usages;
    }

    /** Refuses a reader who may not have the document. */
    Optional<GeneratedDocument> at(DocumentSelector.Configuration address) {
        GeneratedUsage usage = usages.of(address);
        Key key = new Key(usage, usage.subject(reader, address));
        return usage.isAddress(address)
                ? made.computeIfAbsent(key, any -> usage.about(key.subject(), reader))
                : Optional.empty();
    }
}
