package mcx.gms.it;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.rig.Agency;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Saboteur;
import mcx.gms.it.rig.Unchecked;

/**
 * The police and a security company, each with its own server and database. The police reach the company with a bearer
 * token, through a saboteur. The company reaches the police over mutual TLS.
 */
final class TwoAgencies implements AutoCloseable {
    /** Both have the same few media ports, so each must pass over those that the other is using. */
    static final int FIRST_MEDIA_PORT = 65_000;

    static final int LAST_MEDIA_PORT = 65_031;

    final Agency<Installation> police = agency(Agency.POLICE);
    final Agency<Installation> company = agency(Agency.COMPANY);
    final Saboteur wire =
            new Saboteur(police.server().sparePort(), company.server().httpPort());

    TwoAgencies() {
        Path token = police.server().file("company.token");
        Unchecked.run(() -> Files.writeString(token, "not issued yet"));
        configure(
                police,
                company,
                "gms.partners.other.xcap-root=http://127.0.0.1:"
                        + police.server().sparePort(),
                "gms.partners.other.token-file=" + token);
        configure(
                company,
                police,
                "gms.calls.associated-group-id=bare",
                "gms.partners.other.xcap-root=https://127.0.0.1:"
                        + police.server().httpsPort());
        Stream.of(police, company).parallel().forEach(agency -> {
            agency.server().start();
            agency.addDispatcher();
        });
        Unchecked.run(() -> Files.writeString(token, company.token(police.gms()) + "\n"));
    }

    /** The file with the keys that it shares for floor control. */
    static Path serverKeys(Agency<Installation> agency) {
        return agency.server().file("server.keys");
    }

    private static Path keyStore(Agency<Installation> agency) {
        return agency.server().file("own.p12");
    }

    private static Agency<Installation> agency(String domain) {
        Agency<Installation> agency = new Agency<>(domain, new Installation(domain).seeded());
        Certificates.generate(keyStore(agency), agency.gms());
        Unchecked.run(() -> Files.createFile(serverKeys(agency)));
        return agency;
    }

    private static void configure(Agency<Installation> own, Agency<Installation> partner, String... more) {
        List<String> settings =
                new ArrayList<>(own.settings(partner, partner.server().sipPort()));
        settings.addAll(List.of(
                "gms.sip.t1-millis=100",
                "gms.calls.enabled=true",
                "gms.calls.first-port=" + FIRST_MEDIA_PORT,
                "gms.calls.last-port=" + LAST_MEDIA_PORT,
                "gms.calls.silence-seconds=60",
                "gms.calls.server-key-file=" + serverKeys(own),
                "gms.regroup.timeout-seconds=4",
                "gms.regroup.audit-seconds=6",
                "gms.tls.key-store=" + keyStore(own),
                "gms.tls.key-store-password=" + Certificates.PASSWORD,
                "gms.tls.trust-store=" + keyStore(partner),
                "gms.tls.trust-store-password=" + Certificates.PASSWORD));
        settings.addAll(List.of(more));
        own.server().configure(settings.toArray(String[]::new));
    }

    @Override
    public void close() {
        Stream.of(police, company).parallel().forEach(agency -> agency.server().close());
        wire.close();
    }
}
