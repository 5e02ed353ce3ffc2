package mcx.gms.kms;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How the last attempt to renew the server's keys went, in sentences for an operator.
 *
 * @param failures why the KMS's certificate or the GMS's key set was not renewed
 * @param omissions what else the server goes without
 */
public record KmsState(List<String> failures, List<String> omissions) {
    static final int MAX_CAUSES = 20;

    /** A KMS's own words are quoted, and nobody knows what it puts there. */
    private static final Pattern LIKE_A_KEY = Pattern.compile("\\p{XDigit}{24,}|[\\p{Alnum}+/]{42,}");

    public KmsState {
        failures = fitToShow(failures);
        omissions = fitToShow(omissions);
    }

    public boolean isFailing() {
        return !failures.isEmpty();
    }

    Stream<String> logLines() {
        return Stream.concat(
                failures.stream().map(cause -> "No keys from the KMS; trying again: " + cause),
                omissions.stream().map(cause -> "Going on without a part of what the KMS gives: " + cause));
    }

    private static List<String> fitToShow(List<String> causes) {
        return causes.stream()
                .map(cause -> LIKE_A_KEY.matcher(cause).replaceAll("..."))
                .distinct()
                .limit(MAX_CAUSES)
                .toList();
    }
}
