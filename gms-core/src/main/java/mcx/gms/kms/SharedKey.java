package mcx.gms.kms;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import mcx.gms.config.KmsKeySetting;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Derivations;
import mcx.gms.mikey.Key;
import mcx.gms.server.Refusal;

/**
 * A transport or integrity key, and the keys that a KMS may make of it. TS 33.180 F.1.4 derives one for each use and user,
 * but the text was not at hand, so the key itself is tried as well.
 */
record SharedKey(KmsKeySetting setting, List<McpttId> users) {
    List<Bytes> forIntegrity() {
        return candidates(Derivations::xmlIntegrityKey);
    }

    List<Bytes> forConfidentiality() {
        return candidates(Derivations::xmlConfidentialityKey);
    }

    /** Names the setting, and the key that the KMS says it has used, if that is another. */
    String against(Optional<String> keyName) {
        String own = Bytes.number(setting.key().id(), 4).toBase64();
        return setting.name()
                + keyName.filter(name -> !name.equals(own))
                        .map(name -> ". It names the key " + Refusal.quote(name) + ", and the ID that is set is '" + own
                                + "' in base64")
                        .orElse("");
    }

    private List<Bytes> candidates(BiFunction<Key, String, Bytes> derivation) {
        return Stream.concat(
                        users.stream().map(user -> derivation.apply(setting.key(), user.uri())),
                        Stream.of(setting.key().secret()))
                .toList();
    }
}
