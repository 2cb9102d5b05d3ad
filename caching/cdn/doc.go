// Package cdn simulates layered video on the edge servers of a content delivery
// network, after 周韶芬 and others, "支援可適性視訊編碼之內容傳遞網路的設計"
// (the design of a CDN for scalable video coding).
//
// A video is a stack of quality layers, and a layer is a few pieces (one for
// each temporal level), each a stream of constant rate. A layer is of use only
// when whole and when all below it are. Edges have limited storage and
// bandwidth; each holds every base layer for good. A manager matches a viewer's
// pieces to edges, and bandwidth is reserved from then until the video ends.
// On top of that it may place pieces (add those in demand and delete those that
// are not) and reallocate (take a layer back to let another viewer in).
//
// Rates are whole bits a second, sizes whole bits and times whole nanoseconds,
// so that what is reserved and released adds up exactly. Each viewer has a
// random stream of its own: under one seed it pauses and chooses alike whatever
// the mechanisms, which makes their differences sharper than their margins.
//
// The parameters are the keys of a TOML file rather than exported fields, so
// that there is one interface to keep stable. [Scenario.String] lists them.
package cdn
