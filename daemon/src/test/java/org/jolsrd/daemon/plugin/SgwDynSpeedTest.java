package org.jolsrd.daemon.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.plugin.SgwDynSpeed.Speeds;
import org.junit.jupiter.api.Test;

class SgwDynSpeedTest {
  private static final Global.Speed CONFIGURED = new Global.Speed(128, 1024);

  @Test
  void whatTheFileGetsWrongOrLeavesOutStaysAsItWas() {
    List<String> bad = new ArrayList<>();
    assertThat(Speeds.NONE.updatedBy("# none yet\n\n", bad::add).over(CONFIGURED)).isNull();
    Speeds first = Speeds.NONE.updatedBy("UpStream = 2000 \r\n", bad::add);
    assertThat(first.over(CONFIGURED)).isEqualTo(new Global.Speed(2000, 1024));
    Speeds second = first.updatedBy("upstream=-1\nsideways=3\ndownstream=99999999999\n", bad::add);
    assertThat(second.over(CONFIGURED)).isEqualTo(new Global.Speed(2000, 320_000_000));
    assertThat(bad).containsExactly("upstream=-1", "sideways=3");
  }
}
