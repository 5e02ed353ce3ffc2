package mcx.gms.protection;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.peer.BodyPart;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;

/** Removes the protection from a client's request, and gives it to what the server sends back. */
@Singleton
public final class XmlProtection {
    private static final String UPLOAD_TYPE = "application/mikey";
    private static final Pattern KEY_NAME = Pattern.compile("[<:]KeyName(?:\\s[^>]*+)?+>([^<]++)<");
    private static final Pattern SENSITIVE_TYPES =
            Pattern.compile("application/(pidf|resource-lists|vnd\\.3gpp\\.mcptt-(info|affiliation-command))\\+xml");

    /** A body in the clear, and the key that came with it or protected it. */
    public record Opened(List<BodyPart> parts, Optional<ClientKey> key) {}

    private final ClientKeys keys;
    private final Settings settings;

    @Inject
    XmlProtection(ClientKeys keys, Settings settings) {
        this.keys = keys;
        this.settings = settings;
    }

    /**
     * Takes a key upload, verifies, and then decrypts.
     *
     * @param likelySenders asked only if there is an upload
     */
    public Opened open(List<BodyPart> parts, Supplier<List<McpttId>> likelySenders) {
        Optional<BodyPart> signatures =
                parts.stream().filter(part -> part.is(XmlSignatures.MEDIA_TYPE)).findFirst();
        List<BodyPart> xml = parts.stream()
                .filter(part -> part.isXml() && !part.is(XmlSignatures.MEDIA_TYPE))
                .toList();
        boolean used = signatures.isPresent() || xml.stream().anyMatch(XmlProtection::isEncrypted);
        if (settings.keys().protectionRequired() && !xml.isEmpty()) {
            requireBoth(signatures, xml);
        }
        // While the KMS is away, a client that protects nothing is served without its key.
        Optional<ClientKey> uploaded = parts.stream()
                .filter(part -> part.is(UPLOAD_TYPE) && (used || keys.canAccept()))
                .findFirst()
                .map(part -> orUndecryptable(() -> keys.accept(binary(part.content()), likelySenders)));
        if (!used) {
            return new Opened(parts, uploaded);
        }
        Refusal failure = signatures.isPresent()
                ? unverified("the key is unknown; upload it")
                : undecryptable("the key is unknown; upload it");
        for (ClientKey key : uploaded.map(List::of).orElseGet(() -> named(parts))) {
            try {
                signatures.ifPresent(part -> verify(part, xml, key));
                return new Opened(
                        parts.stream()
                                .map(part -> xml.contains(part) && isEncrypted(part) ? decrypt(part, key) : part)
                                .toList(),
                        Optional.of(key));
            } catch (Refusal refusal) {
                failure = refusal;
            }
        }
        throw failure;
    }

    /** Whether a part is a key upload or the signatures, which may come with any request. */
    public static boolean isOwn(BodyPart part) {
        return part.is(UPLOAD_TYPE) || part.is(XmlSignatures.MEDIA_TYPE);
    }

    /** The parts, encrypted and signed. Empty if the server no longer has the key. */
    public Optional<List<BodyPart>> seal(List<BodyPart> parts, McpttId user, int keyId) {
        return keys.find(keyId).stream()
                .filter(key -> key.user().equals(user))
                .findFirst()
                .map(key -> seal(parts, key));
    }

    /** The parts, encrypted, and then their signatures. */
    public static List<BodyPart> seal(List<BodyPart> parts, ClientKey key) {
        List<BodyPart> encrypted = parts.stream()
                .map(part -> part.with(
                        XmlEncryption.encrypt(XmlDocument.parse(part.content().toText()), key)))
                .toList();
        return Stream.concat(
                        encrypted.stream(),
                        Stream.of(BodyPart.of(XmlSignatures.MEDIA_TYPE, XmlSignatures.sign(encrypted, key))))
                .toList();
    }

    private static void requireBoth(Optional<BodyPart> signatures, List<BodyPart> xml) {
        if (signatures.isEmpty()) {
            throw unverified("the body must be signed (gms.keys.require-xml-protection)");
        }
        if (xml.stream()
                .anyMatch(part -> SENSITIVE_TYPES.matcher(part.mediaType()).matches() && !isEncrypted(part))) {
            throw undecryptable("identities must be encrypted (gms.keys.require-xml-protection)");
        }
    }

    private List<ClientKey> named(List<BodyPart> parts) {
        return parts.stream()
                .filter(BodyPart::isXml)
                .map(part -> part.content().toText())
                .flatMap(text -> Stream.concat(
                        KEY_NAME.matcher(text).results().map(found -> found.group(1)),
                        XmlEncryption.keyNameInUri(text).stream()))
                .findFirst()
                .map(name -> orUndecryptable(() -> keys.find(Bytes.base64(name).toInt())))
                .orElse(List.of());
    }

    private void verify(BodyPart signatures, List<BodyPart> xml, ClientKey key) {
        try {
            xml.forEach(this::parse);
            if (!XmlSignatures.verify(parse(signatures), xml, key)) {
                throw unverified("a signature is wrong, or an XML part has none");
            }
        } catch (BadXml bad) {
            throw unverified(bad.getMessage());
        }
    }

    private BodyPart decrypt(BodyPart part, ClientKey key) {
        return orUndecryptable(() -> part.with(XmlEncryption.decrypt(parse(part), key)));
    }

    private XmlDocument parse(BodyPart part) {
        return XmlDocument.parse(part.content().toArray(), settings.limits().xmlDepth());
    }

    private static boolean isEncrypted(BodyPart part) {
        return XmlEncryption.isUsedIn(part.content().toText());
    }

    /** A MIKEY message starts with the octet 1. Some clients send it in base64. */
    private static Bytes binary(Bytes content) {
        return content.slice(0, 1).toInt() == 1 ? content : Bytes.base64(content.toText());
    }

    private static <T> T orUndecryptable(Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            throw Refusal.isOutage(refusal) || refusal instanceof NotAdmitted
                    ? refusal
                    : undecryptable(refusal.getMessage());
        }
    }

    static Refusal undecryptable(String cause) {
        return Refusal.forbidden("140 unable to decrypt XML content: " + cause);
    }

    private static Refusal unverified(String cause) {
        return Refusal.forbidden("139 integrity protection check failed: " + cause);
    }
}
