package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KmsXml;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.mikey.KeyParameters;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KeyTransport;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.mikey.MikeyMessage;
import mcx.gms.xml.XmlDocument;

/** A user with keys from the KMS. */
public final class KeyHolder {
    private static final Pattern PAYLOAD = Pattern.compile("GKTP id=\"[^\"]*\">(\\p{XDigit}+)<");

    private final KmsCertificate certificate;
    private final List<KeySet> keySets;

    public KeyHolder(XcapProbe kms) {
        Function<String, XmlDocument> ask = request ->
                XmlDocument.parse(expect(kms.send("POST", request), 200).body());
        certificate = KmsXml.certificates(ask.apply("init")).stream()
                .findFirst()
                .orElseThrow(() -> new Failure("The KMS gives no certificate"));
        keySets = KmsXml.keySets(ask.apply("keyprov"), certificate);
    }

    /** The upload of a new client-server key. */
    public Bytes upload(String server) {
        return upload(Key.draw(Key.Purpose.CSK), server);
    }

    Bytes upload(Key csk, String server) {
        Instant now = Instant.now();
        KeySet own = keySets.stream()
                .filter(keys -> keys.period() == certificate.periodAt(now))
                .findFirst()
                .orElseThrow(() -> new Failure("The KMS gives no keys for the present period"));
        return new KeyTransport(csk, KeyParameters.NONE).seal(own, server, certificate, now, Optional.empty());
    }

    /** The first key in the text of a NOTIFY, if it has one. */
    Optional<Key> keyIn(String notified, McpttId gms) {
        return PAYLOAD.matcher(notified).results().findFirst().map(found -> {
            MikeyMessage message = MikeyMessage.parse(Bytes.hex(found.group(1)));
            require(message.isSignedBy(gms.uri(), certificate), "The payload is not signed by " + gms);
            return KeyTransport.open(
                            message,
                            keySets.stream()
                                    .filter(message::isFor)
                                    .findFirst()
                                    .orElseThrow(() -> new Failure("The payload is for someone else")))
                    .key();
        });
    }
}
