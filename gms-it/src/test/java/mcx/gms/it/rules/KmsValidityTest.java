package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.UnaryOperator;
import mcx.gms.identity.McpttId;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.KmsKey;
import mcx.gms.kms.KmsClient;
import org.junit.jupiter.api.Test;

/** The dates and revocations of a KMS that TLS alone protects (TS 33.180 D.3.2, D.3.3). */
class KmsValidityTest extends OutsideKmsScenario {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final String REVOKED = "<Revoked>true</Revoked>";
    private static final KmsKey UNKNOWN = new KmsKey(1, "11".repeat(32), true);

    @Test
    void aKeySetIsUsedOnlyBetweenItsDates() {
        Instant start = now().plus(HOUR);
        String zoned = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(start.atOffset(ZoneOffset.ofHours(-5)));
        String unzoned =
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(start.plus(HOUR).atOffset(ZoneOffset.UTC));
        kms.rewrite(keySets("<ValidFrom>" + zoned + "</ValidFrom><ValidTo>" + unzoned + "</ValidTo>"));
        carrier.start();
        await().until(() -> kms.rounds() > 1);
        assertThat(canSign()).isFalse();
        assertFailing("is not valid before");

        assertRefused("not well-formed", response -> "<");
        skip(HOUR);
        assertKeysAreMade();

        skip(HOUR);
        assertThat(canSign()).isFalse();
        assertRefused("expired at", keySets("<ValidTo>" + unzoned + "</ValidTo>"));
        assertAccepted(
                keySets("<ValidFrom>2014-01-26 10:07:14.5+0100</ValidFrom><ValidTo>9999-12-31T24:00:00Z</ValidTo>"));
        assertKeysAreMade();

        assertRefused("is revoked", response -> response.replace("</KeyPeriodNo>", "</KeyPeriodNo>" + REVOKED));
        assertThat(canSign()).isFalse();
    }

    @Test
    void aKmsMayDateFromTheMomentOfItsResponseByAClockThatIsALittleAhead() {
        kms.rewrite(response -> {
            String from = "<ValidFrom>" + now().plusSeconds(20) + "</ValidFrom>";
            return certificate(from).andThen(keySets(from)).apply(response);
        });
        carrier.start();

        await().until(this::canSign);
        assertKeysAreMade();
        assertThat(carrier.metric("gms_kms_failing")).isZero();
    }

    @Test
    void payloadsGoWithACertificateThatExpiresOrIsRevoked() {
        kms.rewrite(certificate("<ValidTo>" + now().plus(HOUR) + "</ValidTo>"));
        carrier.start();
        GroupXml group = newGroup();
        Call call = subscribeToKeys(group);
        List<KeyRing.Key> keys = keysOf(alice).next(call);

        skip(HOUR.plusSeconds(1));
        assertThat(canSign()).isFalse();
        assertFailing("The certificate of 'kms.example.com' expired at");
        assertWithheld(group);

        assertAccepted(UnaryOperator.identity());
        assertThat(keysOf(alice).next(subscribeToKeys(group))).isEqualTo(keys);

        assertRefused("The certificate of 'kms.example.com' is revoked", certificate(REVOKED));
        assertThat(canSign()).isFalse();
        assertWithheld(group);
    }

    @Test
    void aBadResponseIsNamedAndWhatIsHeldStaysInUse() {
        // Without a key for it a signature is passed over.
        kms.rewrite(UNKNOWN::sign);
        carrier.start();
        assertKeysAreMade();

        assertRefused("ValidTo 'soon' is not a date", keySets("<ValidTo>soon</ValidTo>"));
        assertRefused("gms.kms.transport-key-file is not set", UNKNOWN::wrap);
        assertRefused("does not match", response -> response.replaceAll("(SSK [^>]*>)\\w{8}", "$100000001"));
        assertRefused("no key set of " + GMS, response -> response.replaceAll("<KmsKeySet.*</KmsKeySet>", ""));
        assertRefused("UserIdFormat", response -> response.replace("<UserIdFormat>2", "<UserIdFormat>1"));
        assertRefused(
                "The certificate of 'next.example.com' is not valid before",
                response -> certificate("<ValidFrom>" + now().plus(Duration.ofDays(9)) + "</ValidFrom>")
                        .apply(response.replace(
                                "kms.example.com</KmsUri><UserId", "next.example.com</KmsUri><UserId")));
        // A new certificate, for which the key sets are not made.
        assertRefused("does not match", response -> response.replace("<UserKeyOffset>0", "<UserKeyOffset>1"));
        String key = "0123456789ABCDEF".repeat(4);
        assertRefused(
                "Bad key",
                response -> response.replaceAll(
                        "<KmsMessage>.*</KmsMessage>",
                        "<KmsError><ErrorCode>500</ErrorCode><ErrorMsg>Bad key " + key + "</ErrorMsg></KmsError>"));

        assertKeysAreMade();
        assertThat(carrier.log() + overview()).doesNotContain(key);
    }

    @Test
    void anotherKmsCountsOnlyWhileItsCertificateDoes() {
        String other = certificate("<ValidTo>" + now().plus(HOUR) + "</ValidTo>")
                .apply(kms.plain("init"))
                .replace("example.com", "example.net");
        // A trial KMS passes the dates on.
        carrier.configure("gms.kms.url=", "gms.kms.trial-externals=" + carrier.file("other.xml", other))
                .start();
        await().until(this::canSign);
        assertThat(kmsOfAStranger()).isEqualTo("kms.example.net");

        skip(HOUR.plusSeconds(1));

        assertThat(kmsOfAStranger()).isEqualTo("kms.example.com");
        await().untilAsserted(() -> assertThat(overview()).contains("The certificate of 'kms.example.net' expired at"));
        assertThat(carrier.metric("gms_kms_failing")).isZero();
    }

    private void assertWithheld(GroupXml group) {
        await().until(() -> carrier.sql("select 1 from key_payload where valid_until is not null")
                .isEmpty());
        assertThat(subscribeToKeys(group).next().xml().elements("GKTP")).isEmpty();
    }

    private String kmsOfAStranger() {
        return carrier.bean(KmsClient.class)
                .material()
                .orElseThrow()
                .kmsOf(new McpttId("sip:stranger@example.net"))
                .uri();
    }

    private boolean canSign() {
        return carrier.bean(KmsClient.class).forSigning(now()).isPresent();
    }

    private Instant now() {
        return carrier.clock().instant();
    }

    private static UnaryOperator<String> keySets(String dates) {
        return response -> response.replace("<KeyPeriodNo>", dates + "<KeyPeriodNo>");
    }

    private static UnaryOperator<String> certificate(String dates) {
        return response -> response.replace("<UserIdFormat>", dates + "<UserIdFormat>");
    }
}
