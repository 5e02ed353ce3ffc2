package mcx.gms.configuration;

import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.DocumentSelector;

/** Whose tree an XUI names, and who may read in it. */
final class Trees {
    private static final Pattern OF_USER = Pattern.compile("(?is)sips?:.*@.*|tel:.*");

    private Trees() {}

    /** Empty for a device, whose ID clients write with {@code sip:} before it, as a URN or as a bare word. */
    static Optional<McpttId> user(DocumentSelector.Configuration address) {
        return address.xui().filter(OF_USER.asMatchPredicate()).flatMap(McpttId::tryParse);
    }

    /** A device's document has the name of the device. */
    static DocumentSelector.Configuration deviceDocument(String auid, String xui) {
        boolean ofUser = OF_USER.matcher(xui).matches();
        return new DocumentSelector.Configuration(
                auid, Optional.of(xui), ofUser ? "index" : xui.replaceFirst("^sip:(?=.)", ""));
    }

    /** Gives the owner back, or refuses a reader who is neither the owner nor an authorized MCS server. */
    static McpttId requireOpen(McpttId reader, McpttId owner, Settings settings) {
        if (!reader.equals(owner) && !settings.auth().mcsServers().contains(reader)) {
            throw Refusal.forbidden(reader + " may not read the configuration of " + owner);
        }
        return owner;
    }
}
