package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.auth.AccessTokens;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.protection.XmlProtection;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;

/** Removes the XML protection from the body of a client's request. Servers do not protect theirs. */
@Singleton
final class ClientBodies {
    private final XmlProtection protection;
    private final AccessTokens tokens;
    private final BindingStore bindings;
    private final Settings settings;

    @Inject
    ClientBodies(XmlProtection protection, AccessTokens tokens, BindingStore bindings, Settings settings) {
        this.protection = protection;
        this.tokens = tokens;
        this.bindings = bindings;
        this.settings = settings;
    }

    Parts open(SipRequest request, Parts sent) {
        if (sent.isEmpty() || !isFromClient(request)) {
            return sent;
        }
        XmlProtection.Opened opened = protection.open(sent.list(), () -> likelySenders(request, sent));
        if (opened.key().isEmpty()) {
            return sent;
        }
        Parts parts = new Parts(opened.parts(), opened.key());
        tokenHolder(parts).ifPresent(parts::owned);
        return parts;
    }

    private boolean isFromClient(SipRequest request) {
        return !request.message().getMethod().equals("NOTIFY")
                && request.assertedIdentities().stream()
                        .noneMatch(id -> settings.auth().isServerOrFunction(id) || settings.isControllingFunction(id));
    }

    private List<McpttId> likelySenders(SipRequest request, Parts sent) {
        List<McpttId> addresses = Stream.concat(
                        request.assertedIdentities().stream().limit(2),
                        Stream.of("From", "To")
                                .flatMap(name -> request.value(name).stream())
                                .flatMap(party -> McpttId.tryParse(party.value()).stream()))
                .toList();
        return Stream.of(
                        tokenHolder(sent).stream(),
                        bindings.ofPublicIdentities(addresses).stream()
                                .map(Binding::user)
                                .limit(8),
                        addresses.stream())
                .flatMap(users -> users)
                .toList();
    }

    private Optional<McpttId> tokenHolder(Parts parts) {
        try {
            return parts.xml(McpttInfo.MEDIA_TYPE, settings.limits().xmlDepth())
                    .map(McpttInfo::new)
                    .flatMap(McpttInfo::accessToken)
                    .flatMap(tokens::named);
        } catch (Refusal encryptedOrBroken) {
            if (Refusal.isOutage(encryptedOrBroken)) {
                throw encryptedOrBroken;
            }
            return Optional.empty();
        }
    }
}
