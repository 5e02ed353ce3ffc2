package mcx.gms.console;

import java.util.List;
import mcx.gms.admin.Page;
import mcx.gms.admin.Search;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;

/** Searches operators by name, role and agency. They are few, so it is done in memory. */
public final class OperatorSearch {
    private OperatorSearch() {}

    /** The accounts must be sorted by name, and then by source. */
    public static Page<Account> page(List<Account> accounts, Search search) {
        List<Account> found = accounts.stream()
                .filter(account -> position(account).compareTo(search.after()) > 0)
                .filter(account -> search.matches(String.join(
                        " ",
                        account.name(),
                        account.operator().role().title(),
                        account.operator().agency().map(AgencyName::value).orElse("server-wide"))))
                .toList();
        return Page.of(found, search, OperatorSearch::position);
    }

    /** The comma sorts before every character of a name, and DATABASE before FILE. */
    private static String position(Account account) {
        return account.name() + "," + account.source();
    }
}
