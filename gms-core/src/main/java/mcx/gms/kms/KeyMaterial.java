package mcx.gms.kms;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KeyTransport;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.mikey.MikeyMessage;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;

/** What the server has from its KMS, as far as it is in force. It is held in memory only. */
public record KeyMaterial(KmsCertificate own, List<KmsCertificate> others, List<KeySet> keySets) {
    /** A user belongs to the server's own KMS, unless another's certificate names that user's domain. */
    public KmsCertificate kmsOf(McpttId user) {
        return others.stream()
                .filter(kms -> kms.domains().stream()
                        .anyMatch(
                                domain -> domain.equalsIgnoreCase(user.domain().orElse(null))))
                .findFirst()
                .orElse(own);
    }

    public Optional<KeySet> keysOf(McpttId identity, Instant time) {
        return keySets.stream()
                .filter(keys -> keys.period() == own.periodAt(time)
                        && McpttId.tryParse(keys.user()).equals(Optional.of(identity)))
                .findFirst();
    }

    /** The sender must be who signed it, under the KMS of the sender's domain. */
    public boolean isFrom(McpttId sender, MikeyMessage message) {
        return message.isSignedBy(sender.uri(), kmsOf(sender));
    }

    /** Decrypts a message to one of the server's identities. It costs a pairing. */
    public KeyTransport open(MikeyMessage message) {
        return KeyTransport.open(
                message,
                keySets.stream()
                        .filter(message::isFor)
                        .findFirst()
                        .orElseThrow(() -> Refusal.malformed(
                                "The MIKEY message is not for this server, or not for this key period")));
    }

    /** Changes with any certificate. */
    public String digest() {
        return Tokens.digest(Stream.concat(Stream.of(own), others.stream())
                .map(kms -> KmsXml.write(kms, "", Validity.ALWAYS))
                .sorted()
                .collect(joining()));
    }
}
