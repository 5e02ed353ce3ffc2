package mcx.gms.kms;

import static java.util.stream.Collectors.joining;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Eccsi;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.mikey.Sakke;
import mcx.gms.server.Refusal;
import mcx.gms.vault.Vault;
import mcx.gms.xml.XmlDocument;
import org.jspecify.annotations.Nullable;

/** A KMS for trials, whose master secrets are in the server's vault. It gives a user that user's keys and no others. */
@Singleton
public final class TrialKms {
    public static final String PATH = "/keymanagement/identity/v1/";
    private static final int PAST_PERIODS = 3;

    private record Authority(Bytes z, Bytes ksak, KmsCertificate certificate) {}

    private final Vault vault;
    private final Settings settings;
    private final Clock clock;
    private @Nullable Authority authority;

    @Inject
    TrialKms(Vault vault, Settings settings, Clock clock) {
        this.vault = vault;
        this.settings = settings;
        this.clock = clock;
    }

    /** The response to a request that has come to the scheme, host and port of the XCAP root. */
    public String respond(McpttId holder, String request) {
        return respond(holder, settings.xcap().root().resolve(PATH).toString(), request);
    }

    /**
     * The response to a request.
     *
     * @param base the URL that the client has used, up to the end of {@link #PATH}
     * @param request what follows that
     */
    public String respond(McpttId holder, String base, String request) {
        if (settings.keys().kmsUrl().isPresent()) {
            throw Refusal.notFound("The trial KMS is off, because gms.kms.url is set");
        }
        String[] steps = request.split("/", 2);
        Authority own = authority();
        KmsCertificate kms = own.certificate();
        BinaryOperator<String> response =
                (kind, content) -> KmsXml.response(holder, kms.uri(), clock.instant(), base + request, kind, content);
        return switch (steps[0]) {
            case "init" -> response.apply("KmsInit", KmsXml.write(kms, "Root", Validity.ALWAYS));
            case "keyprov" ->
                response.apply(
                        "KmsKeyProv",
                        periods(KeyProvRequest.parse(steps.length > 1 ? steps[1] : "", holder), kms)
                                .mapToObj(period -> issue(own, holder, period))
                                .collect(joining()));
            case "certcache" ->
                response.apply(
                        "KmsCertCache",
                        settings.keys().trialExternals().stream()
                                .flatMap(TrialKms::read)
                                .map(other -> KmsXml.write(other.value(), "External", other.validity()))
                                .collect(joining()));
            default -> throw Refusal.notFound("The requests are init, keyprov and certcache");
        };
    }

    /**
     * Without a time they are the next period and then the present one, since Streamwide's library keeps only the last. A key
     * set cannot be taken back, so none is given further ahead.
     */
    private LongStream periods(KeyProvRequest request, KmsCertificate kms) {
        long now = kms.periodAt(clock.instant());
        if (request.time().isEmpty()) {
            return LongStream.of(now + 1, now);
        }
        long wanted = kms.periodAt(request.time().get());
        if (wanted < now - PAST_PERIODS || wanted > now + 1) {
            throw Refusal.forbidden(
                    "Key sets are given from " + PAST_PERIODS + " key periods back to the next one, and not for "
                            + request.time().get());
        }
        return LongStream.of(wanted);
    }

    private static String issue(Authority own, McpttId user, long period) {
        Bytes uid = own.certificate().uid(user.uri(), period);
        return KmsXml.write(new KeySet(
                own.certificate(), user.uri(), period, Sakke.issue(own.z(), uid), Eccsi.issue(own.ksak(), uid)));
    }

    /** An empty file has no certificate yet. */
    private static Stream<Dated<KmsCertificate>> read(Path file) {
        try {
            return Files.size(file) == 0
                    ? Stream.empty()
                    : KmsXml.datedCertificates(XmlDocument.parse(Files.readAllBytes(file), 32)).stream();
        } catch (IOException | Refusal e) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    file.getFileName() + " in gms.kms.trial-externals cannot be read: " + e.getMessage());
        }
    }

    private synchronized Authority authority() {
        if (authority == null) {
            Bytes z = vault.secret("trial KMS z", Sakke::newMasterSecret);
            Bytes ksak = vault.secret("trial KMS KSAK", Eccsi::newMasterSecret);
            List<String> domains = settings.groups().domains();
            authority = new Authority(
                    z,
                    ksak,
                    new KmsCertificate(
                            "kms." + domains.get(0),
                            settings.keys().trialPeriod(),
                            0,
                            Sakke.publicKey(z),
                            Eccsi.publicKey(ksak),
                            domains));
        }
        return authority;
    }
}
