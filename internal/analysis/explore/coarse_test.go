package explore

import "testing"

func TestMergedBinsFitTheColumns(t *testing.T) {
	const columns = 66
	for bins := 1; bins < 50_000; bins += 7 {
		n := MergeCount(bins, columns)
		if few := bins <= 2*columns; few != (n == 1) || !few && (bins > n*columns || 2*bins < n*columns) {
			t.Fatalf("%d bins are merged by %d", bins, n)
		}
	}
}
