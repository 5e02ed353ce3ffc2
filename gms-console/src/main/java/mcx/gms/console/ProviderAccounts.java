package mcx.gms.console;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import mcx.gms.agency.AgencyStore;
import mcx.gms.config.ConsoleSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.AgencyClaim;
import mcx.gms.operator.Operator;
import mcx.gms.server.Refusal;

/** Reads the role and the agency of somebody whose token from the OpenID Connect provider Elytron has accepted. */
@Singleton
final class ProviderAccounts {
    private final Optional<AgencyClaim> claim;
    private final Optional<ConsoleSettings.Oidc> oidc;
    private final AgencyStore agencies;

    @Inject
    ProviderAccounts(Settings settings, AgencyStore agencies) {
        this.oidc = settings.console().oidc();
        this.claim = oidc.flatMap(ConsoleSettings.Oidc::agencyClaim).map(AgencyClaim::new);
        this.agencies = agencies;
    }

    /** Refuses a token without a role, and one whose claim names no agency of this server. */
    Account of(String name, HttpServletRequest request) {
        Operator operator =
                new Operator(name, Authentication.roleOf(request), claim.flatMap(named -> agency(named, request)));
        return new Account(operator, Account.Source.PROVIDER, "");
    }

    /** Of a token that has not been accepted. Empty without a provider. */
    Optional<String> flawOf(BearerToken token, HttpServletRequest request) {
        return oidc.map(
                provider -> token.flaw(provider.clientId(), () -> ProviderClient.issuer(request.getServletContext())));
    }

    /** A provider may have been told to put the claim into the ID token alone. */
    private Optional<AgencyName> agency(AgencyClaim named, HttpServletRequest request) {
        Optional<AgencyName> agency = named.in(ProviderTokens.claims(request));
        if (agency.isPresent() && agencies.agencies().find(agency.get()).isEmpty()) {
            throw Refusal.forbidden(
                    "Your token names the agency " + agency.get() + ", which this server does not have");
        }
        return agency;
    }
}
