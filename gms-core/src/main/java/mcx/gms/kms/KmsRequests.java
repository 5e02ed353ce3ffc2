package mcx.gms.kms;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.config.KmsKeySetting;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.PercentCoding;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/** Sends the requests of TS 33.180 D.2 to the carrier's KMS or the trial KMS, and reads their responses. */
@Singleton
final class KmsRequests {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final TrialKms trial;
    private final HttpPeers peers;
    private final Settings settings;
    private final Clock clock;

    @Inject
    KmsRequests(TrialKms trial, HttpPeers peers, Settings settings, Clock clock) {
        this.trial = trial;
        this.peers = peers;
        this.settings = settings;
        this.clock = clock;
    }

    List<Listed<KmsCertificate>> certificate() {
        return KmsXml.listedCertificates(ask(settings.psi().gms(), "init", "KmsInit"));
    }

    List<Listed<KmsCertificate>> certificateCache() {
        return KmsXml.listedCertificates(ask(settings.psi().gms(), "certcache", "KmsCertCache"));
    }

    List<Listed<KeySet>> keySets(McpttId identity, KmsCertificate own) {
        String request =
                identity.equals(settings.psi().gms()) ? "keyprov" : "keyprov/" + PercentCoding.encode(identity.uri());
        return KmsXml.listedKeySets(
                ask(identity, request, "KmsKeyProv"),
                own,
                new WrappedKeys(settings.keys().transportKey().map(key -> shared(key, identity))));
    }

    /** Refuses a key set that the KMS has not issued. The trial KMS's own need no check. */
    void check(KeySet keys) {
        if (settings.keys().kmsUrl().isPresent()) {
            keys.checked();
        }
    }

    /** Gives the part of the response that can be believed. */
    private XmlElement ask(McpttId identity, String request, String message) {
        try {
            XmlDocument response = send(identity, request);
            XmlElement believed = settings.keys()
                    .integrityKey()
                    .or(settings.keys()::transportKey)
                    .map(key -> SignedResponse.open(response, shared(key, identity), clock.instant()))
                    .map(signed -> KmsXml.requireMessage(signed, message))
                    .orElse(response.root());
            return KmsXml.requireSuccess(believed);
        } catch (Refusal refusal) {
            throw new Refusal(refusal.kind(), "The request " + request + " has failed: " + refusal.getMessage());
        }
    }

    private XmlDocument send(McpttId identity, String request) {
        if (settings.keys().kmsUrl().isEmpty()) {
            return XmlDocument.parse(trial.respond(identity, request));
        }
        HttpPeers.Answer answer = peers.post(
                        URI.create(settings.keys().kmsUrl().get() + request),
                        settings.keys().kmsTokenFile(),
                        TIMEOUT)
                .join();
        if (!answer.isSuccess()) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "It got " + answer.summary());
        }
        try {
            return XmlDocument.parse(answer.body(), settings.limits().xmlDepth());
        } catch (BadXml e) {
            throw Refusal.malformed("The response is not well-formed XML: " + e.getMessage());
        }
    }

    /** The KMS may derive its keys for the identity that is asked for, or for the one that asks. */
    private SharedKey shared(KmsKeySetting key, McpttId identity) {
        return new SharedKey(
                key, Stream.of(identity, settings.psi().gms()).distinct().toList());
    }
}
