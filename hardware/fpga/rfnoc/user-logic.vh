  // Goes into the block that UHD's tool generates. A packet leaves with the header that it came with.
  fadebench_core #(.TAPS(TAPS), .DIMENSIONS(DIMENSIONS), .CLOCKS(CLOCKS)) core (
      .clk(axis_data_clk), .rst(axis_data_rst),
      .s_sample_tdata(m_in_payload_tdata), .s_sample_tlast(m_in_payload_tlast),
      .s_sample_tvalid(m_in_payload_tvalid), .s_sample_tready(m_in_payload_tready),
      .s_frame_tdata(m_frames_payload_tdata),
      .s_frame_tvalid(m_frames_payload_tvalid), .s_frame_tready(m_frames_payload_tready),
      .m_sample_tdata(s_out_payload_tdata), .m_sample_tlast(s_out_payload_tlast),
      .m_sample_tvalid(s_out_payload_tvalid), .m_sample_tready(s_out_payload_tready),
      .reg_write(m_ctrlport_req_wr), .reg_read(m_ctrlport_req_rd),
      .reg_address(m_ctrlport_req_addr), .reg_write_data(m_ctrlport_req_data),
      .reg_ack(m_ctrlport_resp_ack), .reg_read_data(m_ctrlport_resp_data)
  );

  assign s_out_payload_tkeep     = 1'b1;
  assign s_out_context_tdata     = m_in_context_tdata;
  assign s_out_context_tuser     = m_in_context_tuser;
  assign s_out_context_tlast     = m_in_context_tlast;
  assign s_out_context_tvalid    = m_in_context_tvalid;
  assign m_in_context_tready     = s_out_context_tready;
  assign m_frames_context_tready = 1'b1;

