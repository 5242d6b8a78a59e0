package org.jolsrd.daemon.status;

import java.util.List;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;

/** Something that another node does wrong, and when it last did. */
public record Complaint(String problem, String cure, long nanos) {
  public static Complaint of(Config config, Notice notice, String via, Address node, long nanos) {
    boolean ffeth = config.metric() == Metric.ETX_FFETH;
    List<String> words =
        switch (notice) {
          case OTHER_LEVEL ->
              List.of(
                  "uses another LinkQualityLevel, so no link can form",
                  "give all nodes the same level");
          case OTHER_LAYOUT ->
              List.of(
                  "uses the "
                      + (ffeth ? "etx_ff" : "etx_ffeth")
                      + " layout of link quality, so the link is unusable",
                  "LinkQualityAlgorithm \""
                      + (ffeth ? "snr_map" : "snr_map_ffeth")
                      + "\" would match it");
          case BAD_NETWORK ->
              List.of(
                  "announces a network with host bits or a broken mask, which gets no route",
                  "correct its Hna block");
          case DUPLICATE_ADDRESS -> List.of("is the address of two nodes", "renumber one of them");
          case UNSIGNED -> List.of("sends unsigned packets", "give it the AuthKeyFile");
          case WRONG_KEY ->
              List.of(
                  "signs with a key that this node lacks",
                  "give both nodes a key in common, and put no NAT between them");
          case UNANSWERED ->
              List.of(
                  "has the key but answers no challenge, so the link is one-way or its packets are replayed",
                  "check its firewall, and this node's transmit power");
          default ->
              List.of(
                  "sends malformed packets, which are counted and dropped",
                  "see what else uses its OLSR port");
        };
    return new Complaint(via + ": " + node + " " + words.get(0), words.get(1), nanos);
  }
}
